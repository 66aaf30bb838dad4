# Growth rate against wave number. curve and modes: "omega growth"; modes is optional.
eval canvas(5.8, 4.2)
set title heading noenhanced
set xlabel exists("metres") ? "wave number ω (1/m)" : "wave number ω"
set ylabel exists("metres") ? "growth rate k (1/s)" : "growth rate k"
set xzeroaxis lc rgb "#444444" lw 0.8 dt solid
set offsets 0, 0, graph 0.06, 0
set key bottom left
set rmargin 5
marks = exists("modes") ? ", modes using 1:2 with points lt 1 title 'asked for'" : ""
if (known(fastest)) {
  marks = marks.", '+' using (fastest):(growth) every ::0::0 with points lt 2 ps 0.8 \
                   title sprintf('fastest, ω = %.4g', fastest)"
}
if (known(cutoff)) {
  marks = marks.", '+' using (cutoff):(0) every ::0::0 with points lt 3 ps 0.9 \
                   title sprintf('cut-off, ω = %.4g', cutoff)"
}
plot curve using 1:2 with lines lt 1 title sprintf("τ = %.4g", tau).(exists("metres") ? " Pa s" : "") @marks
