# The reference (`converged`), another solver's `result`, and their `difference`, which
# reaches `largest`.
eval canvas(13, 4.3)
set multiplot
@map
set tmargin at screen 0.91; set bmargin at screen 0.15
set lmargin at screen 0.05; set rmargin at screen 0.29
set title sprintf("%s at t = %g: reference", problem, end_time) noenhanced
unset colorbox
plot converged @as_field

set xrange [GPVAL_X_MIN:GPVAL_X_MAX]; set yrange [GPVAL_Y_MIN:GPVAL_Y_MAX]
set cbrange [GPVAL_CB_MIN:GPVAL_CB_MAX]
set lmargin at screen 0.35; set rmargin at screen 0.59
set title name noenhanced
set colorbox; set cblabel 'u' norotate
unset ylabel
plot result @as_field

bound = largest > 1e-12 ? largest : 1e-12
set lmargin at screen 0.69; set rmargin at screen 0.93
set title 'u − reference'
unset cblabel
set palette defined (-1 "#0072b2", 0 "#f7f7f7", 1 "#d55e00")
set cbrange [-bound:bound]
plot difference @as_field
unset multiplot
