# The Python package and the plug-ins written in Python. Nothing here needs Python itself.
file(GLOB python_package CONFIGURE_DEPENDS python/vibench/*.py python/vibench/py.typed)
file(GLOB python_plugins CONFIGURE_DEPENDS python/plugins/*.py)

# Under pip, the package is all that is installed, and the library is part of it.
if(SKBUILD AND NOT SKBUILD_STATE STREQUAL "editable")
  set_target_properties(vibench PROPERTIES VERSION ${PROJECT_VERSION_MAJOR})
  install(TARGETS vibench LIBRARY DESTINATION vibench NAMELINK_SKIP)
  install(FILES ${python_plugins} DESTINATION vibench/plugins)
  install(DIRECTORY include DESTINATION vibench)
  return()
endif()

# Links, so that build/vibench follows an edit without a build.
function(vibench_link_into folder)
  file(GLOB earlier ${folder}/*.py)
  file(MAKE_DIRECTORY ${folder})
  foreach(link IN LISTS earlier)
    file(REMOVE ${link})
  endforeach()
  foreach(file IN LISTS ARGN)
    get_filename_component(name ${file} NAME)
    file(CREATE_LINK ${file} ${folder}/${name} SYMBOLIC COPY_ON_ERROR)
  endforeach()
endfunction()
vibench_link_into(${PROJECT_BINARY_DIR}/python/vibench ${python_package})
vibench_link_into(${PROJECT_BINARY_DIR}/plugins ${python_plugins})

# An editable install only points here. scikit-build-core's own import hook would part the package
# from its library, and would put its modules in place of those of any other vibench program.
if(SKBUILD)
  file(WRITE ${PROJECT_BINARY_DIR}/vibench.pth "${PROJECT_BINARY_DIR}/python\n")
  install(FILES ${PROJECT_BINARY_DIR}/vibench.pth DESTINATION .)
  return()
endif()

install(FILES ${python_package} DESTINATION ${CMAKE_INSTALL_LIBDIR}/vibench/python/vibench
        COMPONENT main)
install(FILES ${python_plugins} DESTINATION ${CMAKE_INSTALL_LIBDIR}/vibench/plugins COMPONENT main)
