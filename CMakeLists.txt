cmake_minimum_required(VERSION 3.22)
project(pivotcert VERSION 1.1.0 LANGUAGES CXX
  DESCRIPTION "Certifier for the analysis of pivot algorithms in correlation clustering")

option(PIVOTCERT_TESTS "Build the tests" OFF)
option(PIVOTCERT_WERROR "Treat warnings as errors" OFF)
option(PIVOTCERT_UNITY "Compile each folder as one unit: faster from clean, slower after an edit" ON)
set(PIVOTCERT_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_UNITY_BUILD ${PIVOTCERT_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# Fused multiply-adds would make the search, and so the certificate, depend on the processor.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
  -ffp-contract=off $<$<BOOL:${PIVOTCERT_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # g++ 12 gives these falsely: for std::optional, and at -O3 inside std::string and fmt.
  add_compile_options(-Wno-maybe-uninitialized
    "$<$<CONFIG:Release>:-Wno-restrict;-Wno-stringop-overflow>")
endif()
if(PIVOTCERT_SANITIZE)
  add_compile_options(-fsanitize=${PIVOTCERT_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${PIVOTCERT_SANITIZE})
endif()

# For code that no command spends its time in. It compiles in about half the time.
function(optimize_lightly)
  foreach(target IN LISTS ARGN)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  endforeach()
endfunction()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)
find_package(CLI11 REQUIRED)
pkg_check_modules(MPFR REQUIRED IMPORTED_TARGET mpfr gmpxx gmp)
pkg_check_modules(CLP REQUIRED IMPORTED_TARGET clp coinutils)
pkg_check_modules(NLOPT REQUIRED IMPORTED_TARGET nlopt)
pkg_check_modules(NETTLE REQUIRED IMPORTED_TARGET nettle)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)

# DSDP is linked statically, and Clp loads LAPACK anyway, so starting the program loads nothing new.
find_path(DSDP_INCLUDE_DIR dsdp5.h PATH_SUFFIXES dsdp REQUIRED)
find_library(DSDP_LIBRARY NAMES libdsdp.a dsdp REQUIRED)
find_package(LAPACK REQUIRED)
add_library(dsdp INTERFACE IMPORTED)
target_include_directories(dsdp INTERFACE ${DSDP_INCLUDE_DIR})
target_link_libraries(dsdp INTERFACE ${DSDP_LIBRARY} LAPACK::LAPACK)

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(verify)
  add_subdirectory(tools)
  include(tools/install.cmake)
else()
  add_subdirectory(verify EXCLUDE_FROM_ALL)
endif()
if(PIVOTCERT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
