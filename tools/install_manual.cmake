# Run by `cmake --install`, with `source`, `manual` and `data` set. The manual keeps the layout of
# the checkout, and whatever its pages link to comes along, so that no link breaks.
cmake_policy(VERSION 3.22)
# A relative prefix starts from the folder in which the command is run.
cmake_path(ABSOLUTE_PATH CMAKE_INSTALL_PREFIX BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}"
  NORMALIZE OUTPUT_VARIABLE prefix)
cmake_path(ABSOLUTE_PATH manual BASE_DIRECTORY "${prefix}")
cmake_path(ABSOLUTE_PATH data BASE_DIRECTORY "${prefix}")
file(INSTALL "${source}/README.md" "${source}/LICENSE" "${source}/NOTICE" "${source}/CITATION.cff"
  "${source}/docs" DESTINATION "${manual}" PATTERN man EXCLUDE)

foreach(folder cases certificates)
  file(RELATIVE_PATH target "${manual}" "${data}/${folder}")
  file(CREATE_LINK "${target}" "$ENV{DESTDIR}${manual}/${folder}" SYMBOLIC)
  list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${manual}/${folder}")
endforeach()

file(GLOB_RECURSE pages RELATIVE "${source}" "${source}/docs/*.md")
foreach(page README.md ${pages})
  file(READ "${source}/${page}" text)
  # Square brackets would upset CMake's lists.
  string(REPLACE "](" "@link:" text "${text}")
  string(REGEX MATCHALL "@link:[A-Za-z0-9_./-]+" links "${text}")
  list(TRANSFORM links REPLACE "^@link:|/$" "")
  cmake_path(GET page PARENT_PATH folder)
  foreach(link IN LISTS links)
    cmake_path(APPEND folder "${link}" OUTPUT_VARIABLE linked)
    cmake_path(NORMAL_PATH linked)
    if(EXISTS "${source}/${linked}" AND NOT linked MATCHES "^(\\.\\.?|cases|certificates)(/|$)")
      cmake_path(GET linked PARENT_PATH parent)
      file(INSTALL "${source}/${linked}" DESTINATION "${manual}/${parent}" MESSAGE_NEVER)
    endif()
  endforeach()
endforeach()
