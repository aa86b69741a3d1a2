# Few machines have a locale with a decimal comma, so the tests get their own.
set(locales ${CMAKE_CURRENT_BINARY_DIR}/locales)
if(NOT EXISTS ${locales}/de_DE.UTF-8/LC_NUMERIC)
  file(MAKE_DIRECTORY ${locales})
  execute_process(COMMAND localedef -i de_DE -f UTF-8 ${locales}/de_DE.UTF-8 OUTPUT_QUIET ERROR_QUIET)
endif()
target_compile_definitions(io_test PRIVATE KINOSTITCH_LOCALES="${locales}")
target_compile_definitions(io_test PRIVATE KINOSTITCH_HAS_OCTOMAP=$<BOOL:${KINOSTITCH_HAS_OCTOMAP}>)
