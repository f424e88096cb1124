#!/usr/bin/env bash
# A study's own figures and tables: checked before it runs, and rebuilt from its folder alone.
# shellcheck source=tests/report/folders.sh
source "$VIBENCH_SOURCE/tests/report/folders.sh"

cat >head.yaml <<'END'
problems: [taji-ball]
algorithms: [tseng, {name: feasible, label: 'TR $\Delta_0=5$'}]
starts: 2
stop: natural-residual
tol: [1e-2, 1e-5]
END
cat head.yaml - >study.yaml <<'END'
figures:
  - &curves
    name: residual
    algorithms: [feasible, {name: tseng, label: 'FBF $\lambda_k$'}]
    x: [iter, nf]
    y_limits: [1e-5, ~]
  - {<<: *curves, name: unrecorded, y: momentum}
  - {name: steps, profile: performance, tol: 1e-2}
tables:
  - name: costs
    columns: [iter, nf]
    caption: 'Until $r_k\leq\varepsilon$'
    algorithms: [{name: tseng, label: 'FBF $\lambda_k$'}]
END
for shard in 1 2; do
    expect_status 0 "$VIBENCH" run study.yaml --shard $shard/2 -j 1 -o shard$shard --no-report
done
rm study.yaml
expect_status 0 without_gnuplot "$VIBENCH" merge shard1 shard2 -o r
expect_text err 'The figure unrecorded is not drawn'
# shellcheck disable=SC2016
expect_text r/tables/costs.tex 'FBF $\lambda _{k}$'
# shellcheck disable=SC2016
expect_text r/tables/costs.tex '\caption{Until $r_{k}\leq \varepsilon$}'
expect_text r/figures/steps.csv ,iter,0.01
expect_text r/figures/success.gp '{}TR Δ_{0}'
# shellcheck disable=SC2016
expect_status 0 without_gnuplot "$VIBENCH" plot r -a feasible -a tseng --label 'FBF $\lambda_k$' \
    --x iter,nf --y-limits 1e-5, -o residual
for file in residual.csv residual.gp; do
    cmp $file r/figures/$file || fail "the study's $file is not the command's"
done

while IFS='|' read -r message entry; do
    cat head.yaml - >bad.yaml <<<"$entry"
    expect_refusal "$message" "$VIBENCH" run bad.yaml -o never
done <<'END'
bad.yaml:6: xscale: unknown key 'xscale'; did you mean 'x_scale'|figures: [{name: a, xscale: log}]
has no 'name'|figures: [{x: nf}]
as in 'my-figure'|figures: [{name: ../My figure}]
'a' is used twice|tables: [{name: a}, {name: a}]
takes one value|figures: [{name: a, size: [3in, 4in]}]
did you mean 'tseng'|figures: [{name: a, algorithms: [tsen]}]
did you mean 'natural_residual'|figures: [{name: a, y: natural-residul}]
no tolerance 1e-03|figures: [{name: a, profile: data, tol: 1e-3}]
bad.yaml:6: columns|tables: [{name: a, columns: [iter, time]}]
END
[[ ! -e never ]] || fail "a study with a wrong figure was started"
