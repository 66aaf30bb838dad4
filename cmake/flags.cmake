include(CheckCCompilerFlag)

# No -ffast-math: results must not depend on how a sum is regrouped, and NaN must stay visible.
set(overshoot_options -fno-math-errno -fno-trapping-math -fopenmp-simd)
if(NOT APPLE) # it concerns ELF alone
  list(APPEND overshoot_options -fno-semantic-interposition)
endif()
if(OVERSHOOT_NATIVE)
  foreach(flag -march=native -mprefer-vector-width=512)
    string(MAKE_C_IDENTIFIER "HAS${flag}" known)
    check_c_compiler_flag(${flag} ${known})
    if(${known})
      list(APPEND overshoot_options ${flag})
    endif()
  endforeach()
endif()
if(OVERSHOOT_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  list(APPEND overshoot_options ${sanitizers} -fno-omit-frame-pointer)
  add_link_options(${sanitizers})
endif()

add_library(overshoot_flags INTERFACE)
target_compile_options(overshoot_flags INTERFACE ${overshoot_options})
target_compile_definitions(overshoot_flags INTERFACE _GNU_SOURCE)

# Table rows end early on purpose.
set(overshoot_warnings -Wall -Wextra -Wconversion -Wstrict-prototypes -Wno-unknown-pragmas
    -Wno-missing-field-initializers)
if(CMAKE_C_COMPILER_ID MATCHES Clang) # `omp simd` is a hint
  list(APPEND overshoot_warnings -Wno-pass-failed)
endif()
if(OVERSHOOT_STRICT)
  list(APPEND overshoot_warnings -Werror)
endif()
