# A curve is some rows of the data: x is in the first column, and its quartiles follow y.
type(c) = int(curves[6 * c - 5])
first_row(c) = int(curves[6 * c - 4])
last_row(c) = int(curves[6 * c - 3])
y_column(c) = int(curves[6 * c - 2])
last_x(c) = curves[6 * c - 1]
has_marks(c) = curves[6 * c]
y(value) = y_log && value < 1e-12 * y_low ? 1e-12 * y_low : value

# Each series marks other points, so that curves which coincide can be told apart.
reach(c) = larger(1e-9, smaller(1, along(larger(x_low, last_x(c)))))
stretch(x, c) = floor(larger(2, (series > 7 ? 4 : 6) * reach(c)) * along(x) / reach(c) + (type(c) - 0.5) / series)
marked(x, c) = (fresh = c == owner && stretch(x, c) != seen, seen = stretch(x, c), owner = c, \
                x == last_x(c) || fresh && along(x) < 0.92 * reach(c))
# PANEL
do for [i=1:bare * series] {
    set linetype i dashtype solid
}
if (tolerance > y_low && tolerance < y_high) {
    set arrow from graph 0, first tolerance to graph 1, first tolerance nohead back lt 1001
}
first = int(of_panel('first_curve'))
last = int(of_panel('last_curve'))
seen = owner = -1
if (first > last) {
    unset tics
    set label 'no curves' at graph 0.5, 0.5 center font small textcolor rgb '#555555'
    plot NaN
} else {
    plot for [c=first:bands * last] data skip 1 every ::first_row(c)::last_row(c) \
             using 1:(y(column(y_column(c) + 1))):(y(column(y_column(c) + 2))) \
             with filledcurves lt type(c) fillstyle transparent solid 0.16 noborder, \
         for [c=first:last] data skip 1 every ::first_row(c)::last_row(c) \
             using 1:(y(column(y_column(c)))) with lines lt type(c) lw line_width, \
         for [c=last:first:-1] data skip 1 every ::first_row(c)::last_row(c) \
             using (has_marks(c) && marked($1, c) ? $1 : NaN):(y(column(y_column(c)))) with points lt type(c) lw 0.7
}
