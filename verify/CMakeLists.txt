# One library a folder. Each links only the ones below it.
function(add_part name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_library(pivotcert_${name} STATIC ${sources})
  target_include_directories(pivotcert_${name} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
  target_link_libraries(pivotcert_${name} PUBLIC ${ARGN})
endfunction()

add_part(check PkgConfig::MPFR $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> Threads::Threads)
add_part(base)
target_link_libraries(pivotcert_base PRIVATE PkgConfig::UTF8PROC Iconv::Iconv Threads::Threads)
add_part(numeric pivotcert_base PkgConfig::MPFR $<BUILD_INTERFACE:Boost::headers>)
add_part(language pivotcert_numeric tomlplusplus::tomlplusplus fmt::fmt)
add_part(model pivotcert_language pivotcert_check)
add_part(prove pivotcert_model TBB::tbb)
add_part(research pivotcert_prove PkgConfig::NLOPT dsdp)
add_part(cluster pivotcert_prove PkgConfig::CLP ZLIB::ZLIB)
add_part(report pivotcert_prove PkgConfig::NETTLE)
add_part(export pivotcert_report)
optimize_lightly(pivotcert_model pivotcert_report pivotcert_export)

# Unoptimized and instrumented, the arithmetic is 25 times slower than in a release build.
if(PIVOTCERT_SANITIZE)
  foreach(part check numeric language prove)
    target_compile_options(pivotcert_${part} PRIVATE $<$<CONFIG:None>:-O1>)
  endforeach()
endif()
if(PIVOTCERT_SANITIZE MATCHES thread)
  set_source_files_properties(prove/parallel.cpp PROPERTIES
    COMPILE_OPTIONS -fno-sanitize=thread COMPILE_DEFINITIONS PIVOTCERT_THREAD_SANITIZER)
endif()

# Outside projects see this folder's header and nothing else.
add_library(pivotcert_api STATIC api/pivotcert.cpp)
add_library(pivotcert::pivotcert ALIAS pivotcert_api)
set_target_properties(pivotcert_api PROPERTIES EXPORT_NAME pivotcert)
target_include_directories(pivotcert_api PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api> $<INSTALL_INTERFACE:include>)
target_compile_features(pivotcert_api PUBLIC cxx_std_17)
target_link_libraries(pivotcert_api PRIVATE pivotcert_report)

# The built-in cases are compiled in, so that the program works from any folder.
file(GLOB_RECURSE cases CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cases/*.toml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${cases})
list(TRANSFORM cases REPLACE "\\.toml$" "")
list(SORT cases COMPARE FILE_BASENAME)
foreach(case IN LISTS cases)
  cmake_path(GET case FILENAME name)
  file(READ ${case}.toml text)
  string(APPEND entries "\n{\"${name}\", R\"toml(${text})toml\"},")
endforeach()
configure_file(model/built_in_cases.cpp.in built_in_cases.cpp @ONLY)
target_sources(pivotcert_model PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/built_in_cases.cpp)

# So is the fixed part of a Coq export.
file(GLOB coq_files CONFIGURE_DEPENDS coq/*.v coq/*.mk)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${coq_files})
foreach(coq_file IN LISTS coq_files)
  cmake_path(GET coq_file FILENAME name)
  file(READ ${coq_file} text)
  string(APPEND coq_entries "\n{\"${name}\", R\"coq(${text})coq\"},")
endforeach()
configure_file(export/coq_library.cpp.in coq_library.cpp @ONLY)
target_sources(pivotcert_export PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/coq_library.cpp)
