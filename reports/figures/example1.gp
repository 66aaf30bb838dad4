# Figures 5 and 6. Panel i has heading[i] and the next curves[i] blocks "z u" of runs, under the
# profile `converged`. Figure 5 also has two blocks "z monitor".
rows = heading_count > 2 ? 2 : 1
eval canvas(11, 4.4*rows)
set multiplot

# A part of panel p, counted from 0, in shares of that panel.
across(p, share) = 0.5*(p % 2) + 0.065 + 0.42*share
up(p, share) = (rows - 1 - p/2 + 0.14 + 0.78*share)/rows
part(p, l, r, b, t) = frame(across(p, l), across(p, r), up(p, b), up(p, t))
profiles = "for [i=1:n] runs index first+i-1 with lines lt i lw 1.3 title runs_label[first+i], \
            converged ".reference." title 'converged'"

first = 0
do for [p=0:heading_count-1] {
  n = int(curves[p+1])
  eval part(p, 0, 1, 0, 1)
  set title heading[p+1] offset 0,-0.5
  set xlabel "z"; set ylabel "u"
  set xtics 0.5 font ",9"; set ytics 0.2 font ",9"
  set key at graph 0.01,0.3 bottom left
  set grid
  plot [0:3][-0.1:1.1] @profiles

  unset title; unset xlabel; unset ylabel; unset key; unset grid
  set object 1 rectangle from graph 0,0 to graph 1,1 behind fc rgb "white" fs solid noborder
  set xtics 0.1 font ",7" offset 0,0.4; set ytics 0.05 font ",7" offset 0.6,0
  eval part(p, 0.09, 0.45, 0.66, 0.97)
  plot [1.35:1.65][0.28:0.48] @profiles
  eval part(p, 0.62, 0.89, 0.17, 0.68)
  plot [2.45:2.8][0.83:1.02] @profiles
  unset object 1
  set xtics offset 0,0; set ytics offset 0,0
  first = first + n
}

if (exists("monitor")) {
  eval part(3, 0, 1, 0, 1)
  set title "monitors" offset 0,-0.5
  set xlabel "z"; set ylabel "monitor over its mean"
  set xtics 0.5 font ",9"; set ytics autofreq font ",9"
  set key default Left reverse samplen 2 top left
  set grid
  plot [0:3][0:*] monitor index 0 with linespoints lt 4 lw 0.8 ps 0.35 title "arc length", \
                  monitor index 1 with linespoints lt 1 lw 0.8 ps 0.3 title "curvature"
}
unset multiplot
