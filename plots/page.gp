# The page that every figure shares. Lengths are in points.
folder = ARG0[1:strlen(ARG0) - strlen(name) - 3]
folder = ARG0 eq folder . name . '.gp' ? folder : ''
data = folder . name . '.csv'
set datafile separator ','

larger(a, b) = a > b ? a : b
smaller(a, b) = a < b ? a : b
across(x) = 1.0 * x / page_width
up(y) = 1.0 * y / page_height
of_panel(key) = exists(key . '_' . panel) ? value(key . '_' . panel) : ''

# The legend stands below the axes.
legend_x(i) = 0.5 + across(legend_start[(i - 1) / legend_rows + 1] - smaller(legend_start[legend_columns + 1], page_width - 4) / 2.0 + 3)
legend_y(i) = up(9 * (legend_rows - (i - 1) % legend_rows) - 2)

# Titles and names are placed by hand, so that they stand alike in all three formats. One that
# starts with {} is in gnuplot's markup, and any other is plain text.
small = ',7'
put(label, where) = (phrase = label, 'set label phrase ' . where . (label[1:2] eq '{}' ? ' enhanced' : ' noenhanced'))
entitle(key, where) = put(of_panel(key), where . " font '" . of_panel(key . '_font') . "'")

# How far along the x axis a value is, from 0 to 1.
along(x) = x_log ? log(x / x_low) / log(x_high / x_low) : (x - x_low) / (x_high - x_low)

set linetype 1000 lc rgb '#E4E4E4' lw 0.4 dt solid
set linetype 1001 lc rgb '#555555' lw 0.5 dt solid

# ONCE
do for [extension in 'svg pdf png'] {
    if (extension eq 'svg') {
        set terminal svg size page_width, page_height dynamic enhanced \
            font 'sans-serif,8' linewidth 1 dashlength 0.8 background '#FFFFFF'
        mark = 0.6
    }
    if (extension eq 'pdf') {
        set terminal pdfcairo size page_width / 72.0, page_height / 72.0 enhanced \
            font 'sans-serif,8' fontscale 0.75 linewidth 2 dashlength 1.7 butt
        mark = 0.55
    }
    if (extension eq 'png') {
        set terminal pngcairo size 4 * page_width, 4 * page_height enhanced \
            font 'sans-serif,8' fontscale 3 linewidth 4 dashlength 1.7 butt
        mark = 2.2
    }
    set output folder . name . '.' . extension
    unset key
    set pointsize mark
    set minussign
    set clip two
    do for [i=1:legend_count] {
        set arrow from screen legend_x(i), legend_y(i) rto screen across(22), 0 nohead lt i
        if (i != unmarked) {
            set label at screen legend_x(i) + across(11), legend_y(i) point lt i lw 0.7 ps mark
        }
        eval put(legend[i], 'at screen legend_x(i) + across(26), legend_y(i) font small')
    }
    set multiplot
    do for [panel=1:panels] {
        x0 = left_margin + (panel - 1) % panel_columns * (left_margin + panel_width + right_margin)
        y0 = page_height - top_margin - panel_height - (panel - 1) / panel_columns * (panel_height + panel_gap)
        set lmargin at screen across(x0)
        set rmargin at screen across(x0 + panel_width)
        set bmargin at screen up(y0)
        set tmargin at screen up(y0 + panel_height)
        set border 3 back lt 1001
        set tics out nomirror scale 0.4, 0 font small textcolor rgb 'black'
        set xtics offset 0, 0.35
        set ytics offset 0.5, 0
        set grid back xtics ytics lt 1000
        eval of_panel('x_axis')
        eval of_panel('y_axis')
        eval entitle('title', 'at graph 0.5, screen up(y0 + panel_height + 8) center')
        eval entitle('x_title', 'at graph 0.5, screen up(y0 - 21) center')
        eval entitle('y_title', 'at screen across(x0 - left_margin + 7), graph 0.5 center rotate')
        if (exists('rows')) {
            set yrange [rows + 0.75:0.25]
            unset ytics
            set grid noytics
            do for [i=1:rows:ceil(9.0 * rows / panel_height)] {
                eval put(row_label[i], 'at screen across(x0 - 4), first i right font small')
            }
            do for [i=1:remarks] {
                eval put(remark[i], 'at screen 1 - across(4), first i right font small')
            }
            eval put(remark_title, 'at screen 1 - across(4), screen 1 - up(7) right font small')
        }
        if (exists('categories')) {
            unset logscale x
            set xrange [0.5:categories + 0.5]
            set xtics 1 format ''
            stride = ceil((sum [i=1:categories] (strlen(category[i]) + 1.5)) * character_width / panel_width)
            do for [i=1:categories * (panel == panels):stride] {
                eval put(category[i], 'at first i, screen up(y0 - 8) center font small')
            }
        }

        # PANEL

        unset label
        unset arrow
    }
    unset multiplot
    unset output
}
