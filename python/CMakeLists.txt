find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir
  OUTPUT_VARIABLE pybind11_folder OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(pybind11 2.10 CONFIG REQUIRED HINTS ${pybind11_folder})

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
pybind11_add_module(_native NO_EXTRAS ${sources})
target_link_libraries(_native PRIVATE pivotcert_api)
optimize_lightly(_native)

# With the package's Python files beside the module, this folder of the build can be imported from.
set(package ${CMAKE_CURRENT_BINARY_DIR}/pivotcert)
file(MAKE_DIRECTORY ${package})
set_target_properties(_native PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(GLOB files CONFIGURE_DEPENDS pivotcert/*.py pivotcert/*.pyi pivotcert/py.typed)
foreach(file IN LISTS files)
  configure_file(${file} ${package}/ COPYONLY)
endforeach()

if(SKBUILD)
  # The wheel finds the shared libraries where they were when it was built, as in a conda prefix.
  set_target_properties(_native pivotcert pivotcert-check PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS _native DESTINATION pivotcert COMPONENT python)
  install(TARGETS pivotcert pivotcert-check DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
endif()
