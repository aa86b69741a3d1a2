# The tests in Python go through the command, and need only the standard library.
find_package(Python3 3.10 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_dependencies(tests kinostitch_command)
  foreach(topic page scripts)
    add_test(NAME draw.${topic} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_LIST_DIR}/${topic}_test.py)
    set_tests_properties(draw.${topic} PROPERTIES
      ENVIRONMENT KINOSTITCH=$<TARGET_FILE:kinostitch_command> SKIP_RETURN_CODE 77)
  endforeach()
endif()
