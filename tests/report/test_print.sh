#!/usr/bin/env bash
# Tables and figures as they go to print: digits, bold errors, labels, panels and legends.
# shellcheck disable=SC2016 # the dollars are mathematics
# shellcheck source=tests/report/folders.sh
source "$VIBENCH_SOURCE/tests/report/folders.sh"

mkdir r
cat >r/runs.csv <<'END'
problem,algorithm,start,status,iter,seconds,psi,distance
limit,a,1,max_iter,50,1,2e-3,6.7149e-19
limit,b,1,max_iter,50,1,1e-3,1.18e-13
met,a,1,solved,138,0.0000784,2e-11,3e-5
met,b,1,solved,7,0.0123,1e-11,4e-5
met,b,2,solved,8,0.0123,1e-11,4e-5
lost,a,1,max_iter,50,1,1,1e-9
lost,a,2,crashed,,,,
lost,b,1,max_iter,50,1,1,1e-2
END
# Each six times over, so that the paired test can support a best.
awk -F, -v OFS=, 'NR == 1; NR > 1 { for (i = 0; i < 6; i++) { print; $3 += 2 } }' r/runs.csv >repeated
mv repeated r/runs.csv
table() {
    expect_status 0 "$VIBENCH" table r -o t "$@"
}
table --columns iter,seconds,psi,distance
expect_text t.tex '\textbf{\boldmath 6.71${}\times10^{-19}$}'
expect_text t.tex '& 138\phantom{.0} &'
expect_text out '6.71e-19*'
expect_text t.csv 6.7149e-19
# Where both met the tolerance, Ψ has no best. One small time gives all times an exponent.
expect_text t.md '| met | a | 6 of 6 | 138 | **7.84 × 10⁻⁵** | 2.00 × 10⁻¹¹ | **3.00 × 10⁻⁵** |'
expect_text t.md '| met | b | 12 of 12 | **7.5** | 1.23 × 10⁻² | 1.00 × 10⁻¹¹ | 4.00 × 10⁻⁵ |'
expect_text t.md '| **1.00 × 10⁻³** | 1.18 × 10⁻¹³ |'
# A mean does not drop a crashed run.
expect_text t.md '| inf (6 not finite) | inf (6 not finite) |'
cp t.csv usual.csv
table --columns iter,seconds,psi,distance --digits 5
expect_text t.md '**6.7149 × 10⁻¹⁹**'
cmp t.csv usual.csv || fail "--digits changes the CSV file"
table -p met -a b --columns seconds --digits 2
expect_text t.md '| 0.012 |'
expect_refusal --digits "$VIBENCH" table r --digits 0

printf '%s\n' problem,algorithm,psi,distance met,a,2.2e-25,1.2340e-5 >r/published.csv
expect_status 0 without_gnuplot "$VIBENCH" report r
expect_text r/tables/published.md '| 2.00 × 10⁻¹¹ | 2.2 × 10⁻²⁵ | 3.0000 × 10⁻⁵ | 1.2340 × 10⁻⁵ |'
expect_text r/report.html '7.84 × 10<sup>−5</sup>'

cat >study.yaml <<'END'
problems: [{name: taji-ball, label: '$\sin t$'}, ralph-wright]
algorithms: [{name: tseng, label: '$\log t$'}, {name: popov, label: '$\sine t$'}]
starts: 1
stop: natural-residual
tol: 1e-4
published: claims.csv
figures: [{name: lettered, panel_letters: true}, {name: bare, panel_letters: false}]
tables: [{name: short, digits: 1}]
END
printf '%s\n' problem,algorithm,iter '$\sin t$,$\log t$,1000' >claims.csv
expect_status 0 "$VIBENCH" run study.yaml --dry-run
expect_text err "warning: A label is shown as it was typed: in \$\\sine t\$: unknown command '\\sine'"
expect_status 0 without_gnuplot "$VIBENCH" run study.yaml -j 1 -o s
expect_text s/report.html 'A label is shown as it was typed'
! grep -E '\\(sin|log) t' out s/report.html s/figures/*.gp || fail "a label is raw"
expect_text s/tables/published.tex '$\sin t$ &'
expect_text s/tables/short.tex 'natural residual \ensuremath{\leq} $10^{-4}$'
grep -qE '\| [1-9] × 10⁻' s/tables/short.md || fail "the study's digits are ignored"
expect_text s/figures/lettered.gp 'title_1 = "{}(a) sin {/:Italic t}"'
expect_text s/figures/lettered.gp 'title_2 = "(b) ralph-wright"'
expect_text s/figures/bare.gp 'title_2 = "ralph-wright"'
expect_status 0 "$VIBENCH" table s
expect_text err '\sine'
expect_status 0 without_gnuplot "$VIBENCH" plot s -a tseng --y-label '\|x\|' --panel-letters -o f
expect_text err 'must stand between dollars'
expect_text f.gp '"(b) ralph-wright"'
! grep -F sine err || fail "a warning of a label that is not shown"

# Evaluations would have plain numbers, but the seconds beside them need powers of ten.
new_folder many
for name in forward-backward extragradient tseng popov forward-reflected golden-ratio \
    subgradient-extragradient anchored-extragradient; do
    add_runs many p "$name" 2 ${#name} 400
done
expect_status 0 without_gnuplot "$VIBENCH" plot many --profile data --x nf -o f
expect_text f.gp "'100' 100"
expect_status 0 without_gnuplot "$VIBENCH" plot many --profile data --x nf,seconds -o f
expect_text f.gp "'10^{2}' 100"

# expect_legend WIDTH: the page has that width, and its legend at most a fifth of its height.
expect_legend() {
    expect_status 0 without_gnuplot "$VIBENCH" plot many --profile performance -o f
    awk -v width="$1" '$2 == "=" { of[$1] = $3 } END {
        exit !(of["page_width"] ~ width && 5 * (9 * of["legend_rows"] + 4) <= of["page_height"]) }' f.gp ||
        fail "$(grep -E '^(page|legend)_[a-z]* =' f.gp)"
}
expect_legend '^(2[0-9][0-9])$'
for number in {1..12}; do
    add_runs many p "a-method-with-a-very-long-name-number-$number" "$number"
done
expect_legend '^4[0-9][0-9]$'
