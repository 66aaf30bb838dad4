# `cmake --install`, and the Debian package. What is installed can be moved as a whole.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS overshoot)
install(TARGETS overshoot_library EXPORT overshoot INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES include/overshoot.h TYPE INCLUDE)
install(FILES ${PROJECT_BINARY_DIR}/overshoot.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md CITATION.cff TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs examples TYPE DOC)
install(DIRECTORY reports/machines DESTINATION ${CMAKE_INSTALL_DOCDIR}/reports OPTIONAL)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/overshoot)
install(EXPORT overshoot NAMESPACE overshoot:: FILE overshoot-config.cmake DESTINATION ${package_dir})
write_basic_package_version_file(overshoot-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/overshoot-config-version.cmake DESTINATION ${package_dir})

file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/overshoot.pc.in overshoot.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/overshoot.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# A package runs on other machines, so cpack takes it from a portable build that it makes itself.
set(portable_dir ${PROJECT_BINARY_DIR}/portable)
configure_file(cmake/portable.cmake.in portable.cmake @ONLY)
set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_BINARY_DIR}/portable.cmake)
set(CPACK_INSTALL_CMAKE_PROJECTS "${portable_dir};overshoot;ALL;/")
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The overshoot developers")
set(CPACK_PACKAGE_DESCRIPTION
    "It reproduces Zhang and Zegeling's moving mesh results, scores other solvers
against independent references, and tells whether a wetting front in a soil
overshoots and fingers. The package holds the program and its C library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot-x11 | gnuplot-qt, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
