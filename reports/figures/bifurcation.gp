# The five regions of (tau, state behind). branches: "tau plateau lower"; marks: "tau u", optional.
eval canvas(5.8, 4.6)
if (exists("heading")) set title heading noenhanced
# The axis ends at a saturation of 1 or 0 if that leaves room for region A2.
far = last_plateau + 0.12*(last_plateau - ahead)
far = ahead >= 0 && ahead <= 1 && far > 0 && far < 1 ? (far > ahead ? 1 : 0) : far
if (exists("marks")) {
  stats marks using 1:2 nooutput
  margin = 0.05*(far - ahead)
  far = far > ahead ? (STATS_max_y + margin > far ? STATS_max_y + margin : far) \
                    : (STATS_min_y + margin < far ? STATS_min_y + margin : far)
  tau_max = STATS_max_x > tau_max ? 1.03*STATS_max_x : tau_max
}
set xrange [0:tau_max]
set yrange [(ahead < far ? ahead : far):(ahead < far ? far : ahead)]
set xlabel "τ"
set ylabel "state behind, u_B"
set key below center horizontal maxcols 2 height 1
unset grid

set arrow from tau_star,tangent to tau_star,ahead nohead lc rgb "#808080" lw 0.8 dt (6,4)
set arrow from tau_star,tangent to tau_star,far nohead lc rgb "#808080" lw 0.8 dt (6,4)
set label sprintf("τ^* = %.4g", tau_star) at tau_star,ahead + 0.05*(far - ahead) offset 0.6,0
right = tau_star + 0.72*(tau_max - tau_star)
set label "A_1" at tau_star/2,(0.35*tangent + 0.65*far) center font ",12"
set label "C_1" at tau_star/2,(0.65*ahead + 0.35*tangent) center font ",12"
set label "A_2" at right,(last_plateau + far)/2 center font ",12"
set label "B" at right,tangent center front font ",12"
set label "C_2" at right,(0.5*ahead + 0.5*last_lower) center font ",12"

overlay = exists("marks") ? \
  ", marks using 1:2 with points lc rgb 'black' pt 6 ps 0.8 title marks_title noenhanced" : ""
plot branches using 1:2:3 with filledcurves fc rgb "#e6f1f8" notitle, \
     branches using 1:2 with lines lt 1 title far > ahead ? "plateau" : "basin", \
     branches using 1:3 with lines lt 2 title "lower state", \
     "+" using ($0*tau_star):(tangent) every ::0::1 with lines lt 3 title "tangent point" @overlay
