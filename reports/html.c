#include <stdarg.h>
#include <string.h>

#include "reports/page.h"

static void write_escaped(FILE *out, const char *text) {
  for (const char *c = text ? text : ""; *c; c++) {
    if (strchr("<>&\"'", *c))
      fprintf(out, "&#%d;", *c);
    else
      fputc(*c, out);
  }
}

/* Writes markup in which each $ stands for the next argument, a text, escaped. */
static void put(FILE *out, const char *markup, ...) {
  va_list texts;
  va_start(texts, markup);
  for (const char *c = markup; *c; c++) {
    if (*c == '$')
      write_escaped(out, va_arg(texts, const char *));
    else
      fputc(*c, out);
  }
  va_end(texts);
}

/* The same for one text of an object, if it has that text. */
static void put_field(FILE *out, const char *markup, const json_t *object, const char *key) {
  if (ovs_json_get_text(object, key)[0])
    put(out, markup, ovs_json_get_text(object, key));
}

static void write_notices(FILE *out, const json_t *results) {
  const ovs_words caveat = ovs_caveat_in_words(results);
  if (caveat.text[0])
    put(out, "<p class=notice>$</p>\n", caveat.text);
  OVS_FOR_EACH (item, json_object_get(results, "items")) {
    const json_t *errors = json_object_get(item, "errors");
    if (json_array_size(errors) > 0)
      put(out, "<p class='notice error'><a href='#$'>$</a>: $$</p>\n",
          ovs_json_get_text(item, "item"), ovs_json_get_text(item, "title"),
          json_string_value(json_array_get(errors, 0)),
          json_array_size(errors) > 1 ? " (and more)" : "");
  }
}

static void write_quick(FILE *out, const json_t *object) {
  if (json_is_true(json_object_get(object, "quick")))
    fputs(" (quick)", out);
}

static void write_tally(FILE *out, const json_t *results) {
  for (int k = 0; k < OVS_VERDICTS; k++) {
    const size_t count = ovs_count_verdict(json_object_get(results, "claims"), ovs_verdicts[k]);
    if (count == 0)
      continue;
    fprintf(out, "<li data-verdict='%s'><b>%zu</b> %s", ovs_verdicts[k], count,
            ovs_verdict_of_many(ovs_verdicts[k], count));
    write_quick(out, results);
    fputs("</li>\n", out);
  }
}

static void write_contents(FILE *out, const json_t *results) {
  OVS_FOR_EACH (item, json_object_get(results, "items")) {
    put(out, "<a href='#$' title='$'>$<span>", ovs_json_get_text(item, "item"),
        ovs_json_get_text(item, "subject"), ovs_json_get_text(item, "title"));
    OVS_FOR_EACH (claim, json_object_get(results, "claims"))
      if (ovs_claim_is_of(claim, item))
        put(out, "<i data-verdict='$' title='$: $'></i>", ovs_json_get_text(claim, "verdict"),
            ovs_claim_in_words(claim).verdict, ovs_json_get_text(claim, "claim"));
    fputs("</span></a>\n", out);
  }
}

static void open_claims(FILE *out) {
  fputs("<div class=scroll><table class=claims><thead><tr><th>Claim<th>Paper<th>Ours"
        "<th>Reference<th>Converged<th>Verdict</thead>\n",
        out);
}

static void write_claim(FILE *out, const json_t *claim, bool in_full) {
  const ovs_claim_words words = ovs_claim_in_words(claim);
  put(out, "<tr data-verdict='$'><td>$", ovs_json_get_text(claim, "verdict"),
      ovs_json_get_text(claim, "claim"));
  if (in_full && words.rule[0])
    put(out, "<small>$</small>", words.rule);
  else
    put_field(out, "<small>$</small>", claim, "measure");
  if (in_full || !words.rule[0])
    put_field(out, "<small>$</small>", claim, "note");
  put_field(out, "<small class=cause>$</small>", claim, "cause");
  put(out, "<td>$<td>$<td>$", words.paper, words.ours, words.reference);
  put_field(out, "<small>$</small>", claim, "reference_source");
  put(out, "<td>$<td><span class=verdict>$</span>\n", words.converged, words.verdict);
}

static bool has_claims(const json_t *results, const json_t *item) {
  OVS_FOR_EACH (claim, json_object_get(results, "claims"))
    if (ovs_claim_is_of(claim, item))
      return true;
  return false;
}

static void write_claims(FILE *out, const json_t *results, const json_t *item, bool in_full) {
  OVS_FOR_EACH (claim, json_object_get(results, "claims"))
    if (ovs_claim_is_of(claim, item))
      write_claim(out, claim, in_full);
}

static void write_verdicts(FILE *out, const json_t *results) {
  open_claims(out);
  OVS_FOR_EACH (item, json_object_get(results, "items")) {
    if (!has_claims(results, item))
      continue;
    put(out, "<tbody><tr><th colspan=6><a href='#$'>$</a> $\n", ovs_json_get_text(item, "item"),
        ovs_json_get_text(item, "title"), ovs_json_get_text(item, "subject"));
    write_claims(out, results, item, false);
  }
  fputs("</table></div>\n", out);
}

static void write_table(FILE *out, const json_t *table) {
  fputs("<div class=scroll><table class=data><thead><tr>", out);
  OVS_FOR_EACH (cell, json_object_get(table, "head"))
    put(out, "<th>$", json_string_value(cell));
  fputs("</thead>\n", out);
  OVS_FOR_EACH (row, json_object_get(table, "rows")) {
    fputs("<tr>", out);
    OVS_FOR_EACH (cell, row)
      put(out, "<td>$", json_string_value(cell));
    fputc('\n', out);
  }
  fputs("</table></div>\n", out);
}

static void write_runs(FILE *out, const json_t *item) {
  put(out, "<details><summary>The runs behind it (commit $)</summary><dl>\n",
      ovs_json_get_text(item, "commit"));
  OVS_FOR_EACH (run, json_object_get(item, "runs")) {
    put(out, "<dt>$", ovs_json_get_text(run, "label"));
    if (json_object_get(run, "steps"))
      fprintf(out, " <span>%.0f steps, %.2g s, mass error %.0e</span>",
              ovs_json_get_number(run, "steps"), ovs_json_get_number(run, "seconds"),
              ovs_json_get_number(run, "mass_error"));
    put(out, "<dd><code>$</code>", ovs_run_in_words(run).text);
    put_field(out, "<small>Warning: $</small>", run, "warning");
    put_field(out, "<small class=cause>Failed: $</small>", run, "error");
    fputc('\n', out);
  }
  fputs("</dl></details>\n", out);
}

static void write_section(FILE *out, const json_t *results, const json_t *item) {
  put(out, "<section id='$'><h2><b>$</b> $", ovs_json_get_text(item, "item"),
      ovs_json_get_text(item, "title"), ovs_json_get_text(item, "subject"));
  write_quick(out, item);
  put(out, "</h2>\n<p>$</p>\n", ovs_json_get_text(item, "caption"));
  OVS_FOR_EACH (error, json_object_get(item, "errors"))
    put(out, "<p class='notice error'>$</p>\n", json_string_value(error));
  OVS_FOR_EACH (figure, json_object_get(item, "figures")) {
    const char *name = json_string_value(figure);
    put(out,
        "<figure><a href='./$.png'><img src='./$.png' alt='$'></a><figcaption><a href='./$.pdf'>"
        "PDF</a> <a href='./$.gp'>gnuplot script</a></figcaption></figure>\n",
        name, name, ovs_json_get_text(item, "subject"), name, name);
  }
  OVS_FOR_EACH (table, json_object_get(item, "tables"))
    write_table(out, table);
  if (has_claims(results, item)) {
    open_claims(out);
    write_claims(out, results, item, true);
    fputs("</table></div>\n", out);
  }
  write_runs(out, item);
  fputs("</section>\n", out);
}

static void write_sections(FILE *out, const json_t *results) {
  OVS_FOR_EACH (item, json_object_get(results, "items"))
    write_section(out, results, item);
}

static void write_provenance(FILE *out, const json_t *results) {
  write_escaped(out, ovs_provenance_in_words(results).text);
}

ovs_status ovs_page_write_html(const json_t *results, const char *path, ovs_error *error) {
  static const ovs_page_part parts[] = {
      {"quick", write_quick},          {"notices", write_notices},   {"tally", write_tally},
      {"contents", write_contents},    {"verdicts", write_verdicts}, {"sections", write_sections},
      {"provenance", write_provenance}};
  return ovs_page_fill("index.html", parts, OVS_COUNT(parts), results, path, error);
}
