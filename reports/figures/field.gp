# A 2D solution beside its mesh. Needs `field` and `mesh` (reports/plot.h) and the text `heading`.
eval canvas(10, 4.6)
set multiplot
@map
set tmargin at screen 0.92; set bmargin at screen 0.14
set lmargin at screen 0.07; set rmargin at screen 0.43
set title heading noenhanced
set cblabel 'u' norotate
plot field @as_field
set lmargin at screen 0.61; set rmargin at screen 0.97
set title 'mesh'
plot mesh @as_mesh
unset multiplot
