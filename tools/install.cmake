# What `cmake --install` and the Debian package hold.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS pivotcert pivotcert-check)
install(DIRECTORY cases certificates DESTINATION ${CMAKE_INSTALL_DATADIR}/pivotcert)
install(DIRECTORY docs/man/ DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES tools/pivotcert.bash RENAME pivotcert
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(CODE "
  set(source [[${PROJECT_SOURCE_DIR}]])
  set(manual [[${CMAKE_INSTALL_DOCDIR}]])
  set(data [[${CMAKE_INSTALL_DATADIR}/pivotcert]])")
install(SCRIPT tools/install_manual.cmake)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pivotcert)
install(TARGETS pivotcert_api pivotcert_export pivotcert_cluster pivotcert_research
  pivotcert_report pivotcert_prove pivotcert_model pivotcert_language
  pivotcert_numeric pivotcert_base pivotcert_check EXPORT pivotcertTargets)
install(EXPORT pivotcertTargets NAMESPACE pivotcert:: DESTINATION ${package_folder})
install(DIRECTORY verify/api/pivotcert TYPE INCLUDE)
write_basic_package_version_file(pivotcertConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES verify/api/pivotcertConfig.cmake ${PROJECT_BINARY_DIR}/pivotcertConfigVersion.cmake
  DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The pivotcert maintainers")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
