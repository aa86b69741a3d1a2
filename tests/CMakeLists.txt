# One executable, <folder>_test, for each folder here that holds *_test.cpp files.

find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

set(lane_folders simd tape world repair search planner)
set(library kinostitch_core)
if(TARGET kinostitch)
  set(library kinostitch)
endif()

# Tests are mostly assertions, which are slow to optimise and gain nothing by it.
add_compile_options(-O1)

add_library(test_main OBJECT main.cpp)
target_include_directories(test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include
  ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(test_main PUBLIC GTest::gtest GTest::gmock rapidcheck)
target_compile_definitions(test_main PUBLIC KINOSTITCH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

add_custom_target(tests)

function(kinostitch_add_run name folder)
  add_test(NAME ${name} COMMAND ${folder}_test --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache;${ARGN}")
endfunction()

file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM folders REPLACE "/.*" "")
list(REMOVE_DUPLICATES folders)

foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_test ${sources})
  target_link_libraries(${folder}_test PRIVATE test_main ${library})
  target_precompile_headers(${folder}_test PRIVATE <gtest/gtest.h>)
  add_dependencies(tests ${folder}_test)
  # A folder's own libraries and definitions, for ${folder}_test.
  include(${folder}/extra.cmake OPTIONAL)

  if(folder IN_LIST lane_folders)
    foreach(isa portable avx2 avx512)
      kinostitch_add_run(${folder}.${isa} ${folder} KINOSTITCH_ISA=${isa})
    endforeach()
  else()
    kinostitch_add_run(${folder} ${folder})
  endif()
endforeach()

if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/CMakeLists.txt)
  add_subdirectory(fuzz EXCLUDE_FROM_ALL)
endif()
