/* Lists the files that each argument stands for. */
#include <libtecla.h>

int main(int argc, char **argv)
{
    int failed = 0;
    ExpandFile *ef = new_ExpandFile();
    if (!ef)
        return 1;

    for (int i = 1; i < argc; i++) {
        FileExpansion *found = ef_expand_file(ef, argv[i], -1);
        if (!found) {
            fprintf(stderr, "%s\n", ef_last_error(ef));
            failed = 1;
        } else if (!found->exists) {
            printf("%s does not exist yet\n", found->files[0]);
        } else {
            ef_list_expansions(found, stdout, 80);
        }
    }
    del_ExpandFile(ef);
    return failed;
}
