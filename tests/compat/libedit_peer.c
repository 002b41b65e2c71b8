/* Adds each argument to libedit's history file, as a program that uses el_gets() does, and lists the file's entries. */
#include <histedit.h>
#include <locale.h>
#include <stdio.h>

int main(int argc, char **argv)
{
    HistEvent event;
    setlocale(LC_ALL, "");
    History *entries = history_init();
    history(entries, &event, H_SETSIZE, 100);
    history(entries, &event, H_LOAD, "file");
    for (int index = 1; index < argc; index++)
        history(entries, &event, H_ENTER, argv[index]);
    if (argc > 1 && history(entries, &event, H_SAVE, "file") < 0)
        return 1;
    for (int end = history(entries, &event, H_LAST); end == 0; end = history(entries, &event, H_PREV))
        printf("<%s>", event.str);
    return 0;
}
