#include "reference/paper.h"

const ovs_paper_values ovs_paper = {
    .tau_spiral = 0.0843,
    .plateau = 0.9449,
    .basin = 0.3532,
    .table2 = {{1001, 0, 9.02},
               {2001, 0, 36.93},
               {4001, 0, 164.25},
               {251, 0.3, 9.72},
               {251, 0.5, 16.98},
               {251, 0.7, 25.91},
               {251, 0.9, 39.48}},
    .plateau_along_z = 0.97,
    .cylinder = {1.0253, 0.9698, 0.9859, 0.9327, 0.9571, 0.9768},
    .square = {0.9670, 0.9695},
    .sand = {2.5e-3, 0.35, .drainage = {0, 5.57, 850}, .imbibition = {0, 5, 490}},
    .constants = {998.21, 1.002e-3, 1.2754, 1.82e-5, 9.81},
};
