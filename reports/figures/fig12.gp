# field, surface: a block for each heading[i], of height ours[i] here and paper[i] in the paper.
eval canvas(10, 8.6)
set multiplot
set cbrange [0:1]
@map
set cblabel "u" norotate
do for [i=0:1] {
  eval frame(0.07 + 0.49*i, 0.405 + 0.49*i, 0.565, 0.955)
  set title heading[i+1]
  plot field index i @as_field
}
unset title
set size noratio
set grid
@relief
set zrange [-0.1:1.05]
set xtics 1 offset 0,-0.3; set ytics 1 offset 0,-0.3; set ztics 0,0.5
do for [i=0:1] {
  eval frame(0.12 + 0.49*i, 0.41 + 0.49*i, 0.12, 0.38)
  set label 1 sprintf("height %.4f; paper %.4f", ours[i+1], paper[i+1]) \
      at screen 0.26 + 0.49*i,0.47 center front
  splot surface index i @as_surface
}
unset multiplot
