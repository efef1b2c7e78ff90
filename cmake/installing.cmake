# cmake --install, and the Debian package. The installed tree can be moved: its parts find each other by relative paths.
include(CMakePackageConfigHelpers)

# CMake makes room to rewrite a search path at installation by adding an empty entry, which stands for the current
# folder. So whatever is installed is linked with its final path, and the program is linked a second time.
file(RELATIVE_PATH library_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
add_executable(fecsim_installed sim/cli/main.cpp)
target_link_libraries(fecsim_installed PRIVATE fecsim::fecsim)
set_target_properties(fecsim_installed PROPERTIES OUTPUT_NAME fecsim RUNTIME_OUTPUT_DIRECTORY for-installation
                                                  INSTALL_RPATH "$ORIGIN/${library_from_program}")
set_target_properties(fecsim_installed fecsim_library PROPERTIES BUILD_WITH_INSTALL_RPATH ON)
set_target_properties(fecsim_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON VERSION ${PROJECT_VERSION})
add_dependencies(fecsim fecsim_installed)

install(TARGETS fecsim_installed)
install(TARGETS fecsim_library EXPORT fecsim INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

install(DIRECTORY include/fecsim TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/fecsim)
install(EXPORT fecsim NAMESPACE fecsim:: FILE fecsim-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(fecsim-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/fecsim-config.cmake ${PROJECT_BINARY_DIR}/fecsim-config-version.cmake DESTINATION ${package_folder})

set(data_folder ${CMAKE_INSTALL_DATADIR}/fecsim)
file(RELATIVE_PATH python_from_library ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_DATADIR}/fecsim/python)
file(RELATIVE_PATH examples_from_library ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_DATADIR}/fecsim/examples)
install(DIRECTORY configs/ DESTINATION ${data_folder}/examples PATTERN *.h5 EXCLUDE)
install(DIRECTORY scripts/fecsim DESTINATION ${data_folder}/python PATTERN __pycache__ EXCLUDE)
# The package finds its own simulator by this link.
file(RELATIVE_PATH program_from_package ${CMAKE_INSTALL_FULL_DATADIR}/fecsim/python/fecsim/native ${CMAKE_INSTALL_FULL_BINDIR})
file(CREATE_LINK ${program_from_package}/fecsim ${PROJECT_BINARY_DIR}/program-link SYMBOLIC)
install(FILES ${PROJECT_BINARY_DIR}/program-link RENAME fecsim DESTINATION ${data_folder}/python/fecsim/native)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/fecsim PATTERN build EXCLUDE)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/fecsim)

install(CODE "execute_process(COMMAND \"$<TARGET_FILE:fecsim>\" completion
                              OUTPUT_FILE \"${PROJECT_BINARY_DIR}/completion.bash\" COMMAND_ERROR_IS_FATAL ANY)")
install(FILES ${PROJECT_BINARY_DIR}/completion.bash RENAME fecsim
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The fecsim developers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "python3, python3-h5py, python3-matplotlib, python3-numpy")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libfmt-dev, openmpi-bin")
include(CPack)
