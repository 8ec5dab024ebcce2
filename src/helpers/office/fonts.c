#include "helpers/office/fonts.h"

#include <fontconfig/fontconfig.h>
#include <glib.h>
#include <stdbool.h>

#define STAND_IN(family, other) \
    "<alias binding='same'><family>" family "</family><accept><family>" other "</family></accept></alias>"
/* A font that is asked for by its own name still wins. */
#define BEFORE(family, other) \
    "<alias><family>" family "</family><prefer><family>" other "</family></prefer></alias>"

/* The system's rules know the fonts that have the very widths of Calibri, Cambria, Arial, Times New Roman and
 * Courier New. For any other they choose DejaVu Sans, which is so wide that most text would leave its box. */
/* clang-format off */
static const char rules[] =
    "<fontconfig>"
    STAND_IN("Calibri Light", "Carlito")
    STAND_IN("Aptos", "Liberation Sans")
    STAND_IN("Aptos Display", "Carlito")
    STAND_IN("Aptos Narrow", "Carlito")
    STAND_IN("Candara", "Carlito")
    STAND_IN("Corbel", "Carlito")
    STAND_IN("Gill Sans MT", "Carlito")
    STAND_IN("Tw Cen MT", "Carlito")
    STAND_IN("Century Gothic", "URW Gothic")
    STAND_IN("Consolas", "Liberation Mono")
    STAND_IN("Garamond", "Liberation Serif")
    STAND_IN("Georgia", "Caladea")
    STAND_IN("Verdana", "DejaVu Sans")
    "<include>/etc/fonts/fonts.conf</include>"
    BEFORE("Noto Sans", "Liberation Sans")
    BEFORE("DejaVu Sans", "Liberation Sans")
    BEFORE("Noto Serif", "Liberation Serif")
    BEFORE("DejaVu Serif", "Liberation Serif")
    "</fontconfig>";
/* clang-format on */

void fonts_add_stand_ins(const char *folder) {
    char *path = g_build_filename(folder, "fonts.conf", NULL);
    if (g_file_set_contents(path, rules, -1, NULL))
        g_setenv("FONTCONFIG_FILE", path, true);
    g_free(path);
}

const char *fonts_find_stand_in(const char *family) {
    FcPattern *wanted = FcPatternBuild(NULL, FC_FAMILY, FcTypeString, family, NULL);
    FcConfigSubstitute(NULL, wanted, FcMatchPattern);
    FcDefaultSubstitute(wanted);
    FcPattern *found = FcFontMatch(NULL, wanted, &(FcResult){0});
    FcChar8 *name, *first = NULL;
    for (int i = 0; found && FcPatternGetString(found, FC_FAMILY, i, &name) == FcResultMatch; i++) {
        if (!FcStrCmpIgnoreCase(name, (const FcChar8 *)family))
            return NULL;
        first = first ? first : name;
    }
    return (const char *)first;
}
