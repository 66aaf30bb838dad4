# Compiles text files into the program; io/assets.h finds them by their path in the source tree.
if(NOT CMAKE_SCRIPT_MODE_FILE)
  function(overshoot_embed output)
    list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE paths)
    file(CONFIGURE OUTPUT ${output}.list CONTENT "${ARGN}")
    add_custom_command(
      OUTPUT ${output}
      COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
      DEPENDS ${paths} ${output}.list ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
      WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
      VERBATIM)
  endfunction()
  return()
endif()

file(READ ${OUTPUT}.list names)
set(code "#include \"io/assets.h\"\n")
set(index 0)
foreach(name IN LISTS names)
  file(READ ${name} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  string(APPEND code "static const unsigned char text${index}[] = {${bytes}0};\n")
  string(APPEND rows "{\"${name}\", (const char *)text${index}},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE ${OUTPUT} "${code}const ovs_asset ovs_assets[] = {\n${rows}{0, 0}};\n")
