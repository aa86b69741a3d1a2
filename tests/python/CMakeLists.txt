add_dependencies(tests kinostitch_python)
add_test(NAME python COMMAND ${Python_EXECUTABLE} -m pytest --quiet WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_property(TEST python PROPERTY ENVIRONMENT
  "PYTHONPATH=${PROJECT_BINARY_DIR}/python" "XDG_CACHE_HOME=${KINOSTITCH_TEST_CACHE}")
