# surface: a block for each heading[i], whose height is ours[i] here and paper[i] in the paper.
eval canvas(12, 7.6)
set multiplot
@relief
top = 1.05 # or the highest run, which would be cut open
do for [i=1:6] { if (ours[i] > top) { top = ours[i] } }
set zrange [-0.1:top]; set cbrange [0:1.03]
set xtics 1 offset 0,-0.3; set ytics 1 offset 0,-0.3; set ztics 0,0.5
do for [i=0:5] {
  left = 0.08 + 0.325*(i % 3); bottom = 0.62 - 0.49*(i/3)
  eval frame(left, left + 0.205, bottom, bottom + 0.26)
  set label 1 sprintf("(%s) %s\nheight %.4f; paper %.4f", "abcdef"[i+1:i+1], heading[i+1], \
                      ours[i+1], paper[i+1]) at screen left + 0.107,bottom + 0.345 center front
  splot surface index i @as_surface
}
unset multiplot
