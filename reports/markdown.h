/* Text in Markdown. The report itself is written through reports/page.h. */
#ifndef OVS_REPORTS_MARKDOWN_H
#define OVS_REPORTS_MARKDOWN_H

#include <stdio.h>

/* Writes `text` on one line, so that none of it is taken for HTML, a link, emphasis or the end of a
 * table's cell. Returns the number of characters; with `out` NULL it only counts them. */
int ovs_markdown_text(FILE *out, const char *text);

#endif
