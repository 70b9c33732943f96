find_package(GTest REQUIRED)
include(GoogleTest)

# The tests' own code takes far longer to optimize than to run.
add_compile_options($<$<CONFIG:Release>:-O0>)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_support PRIVATE
  SOURCE_DIR="${PROJECT_SOURCE_DIR}" BINARY_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(test_support PUBLIC GTest::gmock GTest::gtest_main)

# One program a folder; the arguments are the libraries it links.
function(add_test_folder name)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE test_support ${ARGN})
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    PROPERTIES LABELS ${name})
endfunction()

add_test_folder(check pivotcert_check)
add_test_folder(base pivotcert_base)
add_test_folder(numeric pivotcert_numeric)
add_test_folder(language pivotcert_language)
add_test_folder(model pivotcert_model)
add_test_folder(prove pivotcert_prove)
add_test_folder(research pivotcert_research)
add_test_folder(cluster pivotcert_cluster)
add_test_folder(report pivotcert_export pivotcert_cluster)
add_test_folder(export pivotcert_export pivotcert_cluster)
add_test_folder(cli nlohmann_json::nlohmann_json fmt::fmt)
foreach(name check report export cli)
  add_dependencies(${name}_tests pivotcert pivotcert-check)
endforeach()

if(NOT PIVOTCERT_SANITIZE)
  add_test(NAME Install.ServesAnOutsideProject
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/run ${PROJECT_BINARY_DIR}
      -G ${CMAKE_GENERATOR} -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER})
endif()
if(PIVOTCERT_PYTHON)
  add_test(NAME Python.Module
    COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_BINARY_DIR}/python PYTHONDONTWRITEBYTECODE=1
      ${Python_EXECUTABLE} -m pytest -q -rs -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/python)
elseif(NOT PIVOTCERT_SANITIZE)
  add_test(NAME Python.Module COMMAND ${CMAKE_COMMAND} -E echo "No Python has pybind11 and pytest.")
  set_tests_properties(Python.Module PROPERTIES SKIP_REGULAR_EXPRESSION "No Python")
endif()
add_test(NAME Build.RefusesFastMath
  COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -ffast-math -E -o /dev/null
    -I${PROJECT_SOURCE_DIR}/verify ${PROJECT_SOURCE_DIR}/verify/numeric/bernstein.cpp)
set_tests_properties(Build.RefusesFastMath PROPERTIES PASS_REGULAR_EXPRESSION "IEEE 754")

# With clang and PIVOTCERT_SANITIZE=fuzzer-no-link,address,undefined.
if(PIVOTCERT_SANITIZE MATCHES fuzzer)
  foreach(name case check graph)
    add_executable(${name}_fuzz fuzz/${name}_fuzz.cpp)
    target_link_options(${name}_fuzz PRIVATE -fsanitize=fuzzer)
  endforeach()
  target_link_libraries(case_fuzz PRIVATE pivotcert_prove)
  target_link_libraries(check_fuzz PRIVATE pivotcert_check)
  target_link_libraries(graph_fuzz PRIVATE pivotcert_cluster)
endif()
