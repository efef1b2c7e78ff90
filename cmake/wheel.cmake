# What a wheel holds besides the Python files: all that is compiled, in fecsim/native/, and a command that starts it.
set(python_from_library ../..)
set(examples_from_library examples)
set_target_properties(fecsim fecsim_library fecsim_binding PROPERTIES BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH $ORIGIN
                                                                      INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS fecsim fecsim_library fecsim_binding DESTINATION fecsim/native)
install(DIRECTORY configs/ DESTINATION fecsim/native/examples PATTERN *.h5 EXCLUDE)
install(PROGRAMS scripts/launcher.py RENAME fecsim DESTINATION ${SKBUILD_SCRIPTS_DIR})
