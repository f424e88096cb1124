#!/usr/bin/env bash
# shellcheck source=tests/peers/peers.sh
source "$VIBENCH_SOURCE/tests/peers/peers.sh"
use_peer siconos

expect_all_forms_solved siconos-fb
expect_all_forms_solved siconos-fb:memory=5
expect_ending solved taji-ball siconos-fb:search=goldstein
expect_refereed siconos-fb
expect_ending stalled "$(write_lcp singular 0 1 -inf)" siconos-fb:shift=0

# Full Newton steps leave F's domain here, and the search must come back.
expect_ending solved entropy siconos-fb
(($(field outside) > 0)) || fail "entropy no longer tests a step out of the domain"

expect_ending unsupported obstacle:n=3 siconos-fb:max_size=17
expect_text out "18 unknowns are too many"
expect_ending unsupported obstacle:n=200 siconos-fb:max_size=1000000

# Free unknowns, both bounds, and the multipliers of equalities and inequalities.
for problem in "$(write_lcp free 2 4 -inf)" obstacle:n=5 hp-hard:set=simplex river-basin; do
    expect_ending solved "$problem" siconos-lemke
done
expect_ending max_iter obstacle:n=5 siconos-lemke --max-iter 3
expect_ending stalled "$(write_lcp none 0 -1 0)" siconos-lemke
expect_text out "Siconos ended after"
expect_ending unsupported josephy siconos-lemke
expect_prox_refused siconos-lemke

expect_ending unsupported cone-lcp siconos-fb --stop natural-residual
expect_ending unsupported cone-lcp siconos-lemke --stop natural-residual
