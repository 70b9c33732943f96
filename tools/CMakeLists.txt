file(GLOB commands CONFIGURE_DEPENDS cli/*.cpp)
add_executable(pivotcert ${commands})
target_link_libraries(pivotcert PRIVATE pivotcert_api CLI11::CLI11)

add_library(pivotcert_check_command STATIC check_command.cpp)
target_include_directories(pivotcert_check_command PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(pivotcert_check_command PUBLIC pivotcert_check)
target_link_libraries(pivotcert PRIVATE pivotcert_check_command)

add_executable(pivotcert-check check_main.cpp)
target_link_libraries(pivotcert-check PRIVATE pivotcert_check_command)

optimize_lightly(pivotcert pivotcert_check_command)

# All that `cmake --install` needs, without the tests.
add_custom_target(installable)
add_dependencies(installable pivotcert pivotcert-check pivotcert_api)

# The checker as one file that needs no library. GMP and MPFR must be present as static libraries.
add_executable(pivotcert-check-static EXCLUDE_FROM_ALL check_main.cpp)
add_dependencies(pivotcert-check-static pivotcert_check_command)
set_target_properties(pivotcert-check-static PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_link_libraries(pivotcert-check-static PRIVATE -static -s $<TARGET_FILE:pivotcert_check_command>
  $<TARGET_FILE:pivotcert_check> ${MPFR_STATIC_LDFLAGS} Threads::Threads)
