/* The program that enhance runs, on a pseudo-terminal of its own. */
#ifndef ENHANCE_CHILD_H
#define ENHANCE_CHILD_H

#include <sys/types.h>
#include <termios.h>

typedef struct {
    pid_t pid;
    int master;
    /* Kept open, to see the child's settings and what it has not read yet. */
    int slave;
} Child;

/* Runs the command in place of this process, or exits as a shell would. */
void exec_command(char **command);

/* Starts the command on a copy of our terminal. Returns -1 and sets errno on failure. */
int start_child(Child *child, char **command, const struct termios *settings);

void copy_window_size(const Child *child);

/* A signal from the keyboard goes to the job in the child's foreground, and any other to the child. */
void signal_child(const Child *child, int signo);

/* Ends this process the way that a wait status says the child ended. */
void exit_like(int status);

#endif
