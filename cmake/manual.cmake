# The man page: overshoot.1.in around what the program's own --help prints, so it cannot go stale.
if(NOT CMAKE_SCRIPT_MODE_FILE)
  add_custom_command(
    OUTPUT overshoot.1
    COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:overshoot> -DVERSION=${PROJECT_VERSION}
            -P ${CMAKE_CURRENT_LIST_FILE}
    DEPENDS overshoot ${CMAKE_CURRENT_LIST_FILE} ${CMAKE_CURRENT_LIST_DIR}/overshoot.1.in
    VERBATIM)
  add_custom_target(overshoot_manual ALL DEPENDS overshoot.1)
  return()
endif()

# Sets `help` to what `overshoot ARGN --help` prints, and `block` to the same as roff.
function(read_help)
  execute_process(COMMAND ${PROGRAM} ${ARGN} --help OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\\" "\\e" block "${help}")
  string(REPLACE "-" "\\-" block "${block}")
  string(REPLACE "'" "\\(aq" block "${block}")
  string(REPLACE "\n." "\n\\&." block "${block}")
  set(help "${help}" PARENT_SCOPE)
  set(block ".nf\n${block}.fi" PARENT_SCOPE)
endfunction()

read_help()
set(OVERVIEW "${block}")
string(REGEX MATCH "\n[Cc]ommands:(\n  [^\n]*)+" table "${help}")
string(REGEX MATCHALL "\n  [a-z]+" commands "${table}")
foreach(command IN LISTS commands)
  string(STRIP ${command} command)
  read_help(${command})
  string(APPEND COMMANDS ".SS ${command}\n${block}\n")
endforeach()
configure_file(${CMAKE_CURRENT_LIST_DIR}/overshoot.1.in overshoot.1 @ONLY)
file(TOUCH overshoot.1)
