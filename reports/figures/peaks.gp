# The peak of a wave against tau, for a flux with no tangent point. peaks: "tau peak".
eval canvas(5.8, 4.2)
set title heading noenhanced
set xlabel exists("metres") ? "τ (Pa s)" : "τ"
set ylabel "peak of the traveling wave, u"
set offsets 0, 0, graph 0.04, graph 0.04
set autoscale fix
set rmargin 5
mark(tau, name) = sprintf("set arrow from %g,graph 0 to %g,graph 1 nohead lc rgb '#808080' lw 0.8 \
  dt (6,4); set label '%s' at %g,graph 0.97 right rotate offset %g,0", tau, tau, name, tau, side)
side = -1
if (known(tau_overshoot)) eval mark(tau_overshoot, "overshoot begins")
side = 1
if (known(tau_unstable)) eval mark(tau_unstable, "instability begins")
plot peaks using 1:2 with lines lt 1 notitle
