/* report.html: one file that needs no other, and no network. */
#include "harness/embedded.h"
#include "harness/report/gallery.h"

#include <limits.h>
#include <math.h>

static void put_element(FILE *out, const char *tag, const char *text)
{
    fprintf(out, "<%s>", tag);
    vib_put_html(out, text);
    fprintf(out, "</%s>\n", tag);
}

static void put_list(FILE *out, const char *style, const vib_lines *items, bool are_labels)
{
    fprintf(out, "<ul class=\"%s\">\n", style);
    for (int i = 0; i < items->count; i++) {
        fputs("<li>", out);
        if (are_labels) {
            vib_put_label(out, items->lines[i], VIB_MARKUP_HTML);
        } else {
            vib_put_html(out, items->lines[i]);
        }
        fputs("</li>\n", out);
    }
    fputs("</ul>\n", out);
}

static void put_opening(const vib_section *section, FILE *out)
{
    const vib_manifest *manifest = &section->results->manifest;
    const vib_document *document = section->document;
    const char *title =
        vib_phrase(section->arena, "vibench: %s", vib_printable(manifest->name, section->arena));
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
          out);
    put_element(out, "title", title);
    fprintf(out, "<style>\n%s</style>\n</head>\n<body>\n",
            vib_embedded_text("harness/report/assets/report.css"));
    put_element(out, "h1", title);
    put_element(out, "p", vib_printable(manifest->description, section->arena));
    fprintf(out,
            "<nav><a href=\"#findings\">Findings</a> %s<a href=\"#figures\">All figures</a> "
            "<a href=\"#tables\">All tables</a> <a href=\"#failures\">Failures</a> "
            "<a href=\"#provenance\">Provenance</a></nav>\n<h2 id=\"findings\">Findings</h2>\n",
            vib_gallery_has_problems(document) ? "<a href=\"#problems\">By problem</a> " : "");
    put_list(out, "findings", &document->findings, true);
    if (document->omissions.count > 0) {
        put_element(out, "h3", "What is missing");
        put_list(out, "gaps", &document->omissions, false);
    }
}

static bool put_part(vib_document *document, vib_page_part part, FILE *out)
{
    vib_fragment *fragment = &document->parts[part];
    if (fflush(fragment->stream) != 0 || ferror(fragment->stream)) {
        return vib_fail_memory(document->error);
    }
    fwrite(fragment->text, 1, fragment->length, out);
    return true;
}

static void put_fact(FILE *out, const char *name, const char *value, vib_arena *arena)
{
    put_element(out, "dt", vib_printable(name, arena));
    put_element(out, "dd", vib_printable(value, arena));
}

static void put_facts(FILE *out, const char *heading, const vib_facts *facts, vib_arena *arena)
{
    if (facts->count > 0) {
        fprintf(out, "<details><summary>%s</summary>\n<dl>\n", heading);
        for (int i = 0; i < facts->count; i++) {
            put_fact(out, facts->items[i].name, facts->items[i].value, arena);
        }
        fputs("</dl></details>\n", out);
    }
}

static void put_algorithms(FILE *out, const vib_results *results, vib_arena *arena)
{
    fputs("<details><summary>Every algorithm's parameters</summary>\n<dl>\n", out);
    for (int a = 0; a < results->algorithm_count; a++) {
        const vib_member *algorithm = &results->algorithms[a];
        const char *text = algorithm->name;
        for (int i = 0; i < algorithm->value_count; i++) {
            const vib_value *value = &algorithm->values[i];
            text = vib_phrase(arena, "%s%c %s=%s", text, i ? ',' : ':', value->name, value->value);
        }
        if (algorithm->language) {
            text = vib_phrase(arena, "%s, in %s", text, algorithm->language);
        }
        text = algorithm->f_only ? vib_phrase(arena, "%s; uses F alone", text) : text;
        put_fact(out, vib_name_phrase(algorithm, arena), text, arena);
    }
    fputs("</dl></details>\n", out);
}

static void put_rule(FILE *out, const vib_results *results, vib_arena *arena)
{
    const vib_rule *rule = &results->rule;
    if (results->has_own_rules) {
        put_fact(out, "rules and limits", "by problem, in the table rules", arena);
        return;
    }
    const int most = vib_iteration_limit(rule->stopping);
    const double seconds = rule->stopping->time_limit;
    put_fact(out, vib_phrase(arena, "%s means", vib_completed_word(rule)),
             vib_goal_phrase(results, rule, arena), arena);
    put_fact(out, "iteration limit", most == INT_MAX ? "none" : vib_phrase(arena, "%d", most),
             arena);
    put_fact(out, "time limit", isinf(seconds) ? "none" : vib_phrase(arena, "%g s", seconds),
             arena);
}

static void put_provenance(const vib_section *section, FILE *out)
{
    const vib_manifest *manifest = &section->results->manifest;
    vib_arena *arena = section->arena;
    fputs("<h2 id=\"provenance\">Provenance</h2>\n<dl>\n", out);
    put_fact(out, "reported by", vib_phrase(arena, "vibench %s", vib_version()), arena);
    if (section->results->has_manifest) {
        put_fact(out, "seed", vib_phrase(arena, "%d", manifest->seed), arena);
        put_rule(out, section->results, arena);
    }
    fputs("</dl>\n", out);
    put_facts(out, "Code and machine", &manifest->provenance, arena);
    put_facts(out, "Libraries", &manifest->libraries, arena);
    put_facts(out, "Plug-ins", &manifest->plugins, arena);
    put_facts(out, "Files left out", &manifest->refused, arena);
    put_algorithms(out, section->results, arena);
}

bool vib_report_html(const vib_section *section)
{
    vib_document *document = section->document;
    vib_output *output = vib_document_create(document, ".", "report", "html");
    if (!output) {
        return false;
    }
    FILE *out = output->file;
    put_opening(section, out);
    bool written = put_part(document, VIB_PART_ASKED, out);
    vib_gallery_put_leading(section, out);
    written &= put_part(document, VIB_PART_LEADING, out);
    if (vib_gallery_has_problems(document)) {
        fputs("<h2 id=\"problems\">By problem</h2>\n<div class=\"one-of\">\n", out);
        vib_gallery_put_folds(section, true, out);
        fputs("</div>\n", out);
    }
    fputs("<h2 id=\"figures\">All figures</h2>\n", out);
    vib_gallery_put_folds(section, false, out);
    fputs("<h2 id=\"tables\">All tables</h2>\n", out);
    written &= put_part(document, VIB_PART_TABLES, out);
    fputs("<h2 id=\"failures\">Failures</h2>\n", out);
    written &= put_part(document, VIB_PART_FAILURES, out);
    put_provenance(section, out);
    fprintf(out, "<script>\n%s</script>\n</body>\n</html>\n",
            vib_embedded_text("harness/report/assets/report.js"));
    return written && vib_output_commit(output, document->error);
}
