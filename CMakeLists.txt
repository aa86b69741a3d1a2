cmake_minimum_required(VERSION 3.22)
project(kinostitch VERSION 0.1.0 LANGUAGES CXX)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(KINOSTITCH_TESTS "Build the tests" OFF)
option(KINOSTITCH_BENCHMARKS "Build the benchmarks" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra -fno-math-errno -fno-semantic-interposition)

include(cmake/unity.cmake)
include(cmake/sanitize.cmake)
include(cmake/library.cmake)
include(cmake/embed.cmake)
include(cmake/command.cmake)
include(cmake/maps.cmake)

if(KINOSTITCH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(KINOSTITCH_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()

kinostitch_group_all_sources()
