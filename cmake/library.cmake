# libovershoot.so, which exports the functions of include/overshoot.h and nothing else.
add_library(overshoot_library SHARED)
add_library(overshoot::overshoot ALIAS overshoot_library)
target_link_libraries(overshoot_library PRIVATE overshoot_objects)
target_include_directories(overshoot_library INTERFACE
                           $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_target_properties(overshoot_library PROPERTIES OUTPUT_NAME overshoot EXPORT_NAME overshoot
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/overshoot.h)
file(READ include/overshoot.h header)
string(REGEX REPLACE "/\\*([^*]|\\*+[^*/])*\\*+/" "" header "${header}") # comments
string(REGEX MATCHALL "ovs_[a-z0-9_]+\\(" exports "${header}")
list(TRANSFORM exports REPLACE "\\(" "")
set(map ${PROJECT_BINARY_DIR}/exports.map)
file(CONFIGURE OUTPUT ${map} CONTENT "{ global: ${exports}; local: *; };\n")
if(exports AND NOT APPLE)
  target_link_options(overshoot_library PRIVATE "LINKER:--version-script=${map}")
  set_target_properties(overshoot_library PROPERTIES LINK_DEPENDS ${map})
endif()
