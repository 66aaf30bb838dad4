#include "reports/markdown.h"

#include <ctype.h>
#include <string.h>

#include "reports/page.h"

/* Entities, since not every Markdown lets a backslash escape these. "< 0.01" is no tag. */
static const char *entity_for(const unsigned char *c) {
  if (c[0] == '<' && c[1] != ' ')
    return "&lt;";
  if (c[0] == '&' && c[1] != ' ')
    return "&amp;";
  return c[0] == '~' ? "&#126;" : NULL;
}

int ovs_markdown_text(FILE *out, const char *text) {
  int characters = 0;
  unsigned char before = ' ';
  for (const unsigned char *c = (const unsigned char *)text; *c; before = *c++) {
    const bool within_word = isalnum(before) && isalnum(c[1]); /* theta_s is no emphasis */
    const bool escaped = strchr("\\`*[]|", *c) || (*c == '_' && !within_word);
    const char plain[] = {'\\', (char)(*c < ' ' ? ' ' : *c), '\0'};
    const char *written = entity_for(c) ? entity_for(c) : plain + !escaped;
    characters += (*c & 0xc0) == 0x80 ? 0 : (int)strlen(written);
    if (out)
      fputs(written, out);
  }
  return characters;
}

static void put(FILE *out, const char *before, const char *text, const char *after) {
  fputs(before, out);
  for (const char *c = text ? text : ""; *c; c++) {
    if (strchr("\\`*[]<|", *c))
      fputc('\\', out);
    fputc(*c == '\n' ? ' ' : *c, out);
  }
  fputs(after, out);
}

static void put_if_any(FILE *out, const char *before, const char *text, const char *after) {
  if (text[0])
    put(out, before, text, after);
}

static void write_summary(FILE *out, const json_t *results) {
  put_if_any(out, "> **", ovs_caveat_in_words(results).text, "**\n\n");
  OVS_FOR_EACH (item, json_object_get(results, "items"))
    OVS_FOR_EACH (error, json_object_get(item, "errors")) {
      put(out, "> **Failed** in ", ovs_json_get_text(item, "title"), ": ");
      put(out, "", json_string_value(error), "\n\n");
    }
  put(out, "", ovs_tally_in_words(json_object_get(results, "claims")).text, ".");
}

static void write_verdicts(FILE *out, const json_t *results) {
  OVS_FOR_EACH (claim, json_object_get(results, "claims")) {
    const ovs_claim_words words = ovs_claim_in_words(claim);
    const char *cells[] = {ovs_json_get_text(claim, "item"),
                           ovs_json_get_text(claim, "claim"),
                           words.paper,
                           words.ours,
                           words.reference,
                           words.converged,
                           words.verdict};
    for (size_t k = 0; k < OVS_COUNT(cells); k++)
      put(out, "| ", cells[k], " ");
    fputs("|\n", out);
  }
}

static void write_row(FILE *out, const json_t *row) {
  OVS_FOR_EACH (cell, row)
    put(out, "| ", json_string_value(cell), " ");
  fputs("|\n", out);
}

static void write_table(FILE *out, const json_t *table) {
  const json_t *head = json_object_get(table, "head");
  write_row(out, head);
  for (size_t k = 0; k < json_array_size(head); k++)
    fputs("|---", out);
  fputs("|\n", out);
  OVS_FOR_EACH (row, json_object_get(table, "rows"))
    write_row(out, row);
  fputc('\n', out);
}

static void write_claim(FILE *out, const json_t *claim) {
  const ovs_claim_words words = ovs_claim_in_words(claim);
  put(out, "- ", ovs_json_get_text(claim, "claim"), ": ");
  put(out, "**", words.verdict, "**.");
  put_if_any(out, " ", words.rule, "");
  put_if_any(out, " Ours: ", words.ours, ".");
  put_if_any(out, " Converged: ", words.converged, ".");
  put_if_any(out, " Reference: ", words.reference, "");
  put_if_any(out, " (", ovs_json_get_text(claim, "reference_source"), ").");
  put_if_any(out, " ", ovs_json_get_text(claim, "note"), "");
  put_if_any(out, " ", ovs_json_get_text(claim, "cause"), "");
  fputc('\n', out);
}

static void write_sections(FILE *out, const json_t *results) {
  OVS_FOR_EACH (item, json_object_get(results, "items")) {
    put(out, "\n## ", ovs_json_get_text(item, "title"), ": ");
    put(out, "", ovs_json_get_text(item, "subject"),
        json_is_true(json_object_get(item, "quick")) ? " (quick)\n\n" : "\n\n");
    put(out, "", ovs_json_get_text(item, "caption"), "\n\n");
    OVS_FOR_EACH (figure, json_object_get(item, "figures")) {
      put(out, "![", ovs_json_get_text(item, "title"), "]");
      put(out, "(./", json_string_value(figure), ".png)\n\n");
    }
    OVS_FOR_EACH (table, json_object_get(item, "tables"))
      write_table(out, table);
    OVS_FOR_EACH (claim, json_object_get(results, "claims"))
      if (ovs_claim_is_of(claim, item))
        write_claim(out, claim);
  }
}

static void write_provenance(FILE *out, const json_t *results) {
  put(out, "", ovs_provenance_in_words(results).text, "");
}

ovs_status ovs_page_write_markdown(const json_t *results, const char *path, ovs_error *error) {
  static const ovs_page_part parts[] = {{"summary", write_summary},
                                        {"verdicts", write_verdicts},
                                        {"sections", write_sections},
                                        {"provenance", write_provenance}};
  return ovs_page_fill("report.md", parts, OVS_COUNT(parts), results, path, error);
}
