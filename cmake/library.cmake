# The library. kinostitch_core holds the algorithms, and needs only a compiler and fmt's headers.

option(KINOSTITCH_AVX "On x86-64, build the kernels for AVX2 and AVX-512 too" ON)

find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

# Sets `result` to the sources of the modules that follow it.
function(kinostitch_sources result)
  list(TRANSFORM ARGN REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/src/\\1/*.cpp")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

kinostitch_sources(core_sources support text simd tape world robots dynamics verify task repair primitives search planner
  control)
# Of text/, the core needs only the tree of values that robots are made from, and not the readers of files.
list(FILTER core_sources EXCLUDE REGEX "/src/text/(decode|messages|yaml)[^/]*$")
list(FILTER core_sources EXCLUDE REGEX "/src/tape/x86\\.cpp$")
set(lanes_sources ${core_sources})
list(FILTER lanes_sources INCLUDE REGEX "_lanes\\.cpp$")

add_library(kinostitch_core STATIC ${core_sources})
target_include_directories(kinostitch_core PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>)
target_compile_features(kinostitch_core PUBLIC cxx_std_20)
target_link_libraries(kinostitch_core PUBLIC Threads::Threads fmt::fmt)
set(standard_headers <algorithm> <array> <atomic> <charconv> <chrono> <cmath> <filesystem> <functional> <map> <memory>
  <mutex> <numeric> <optional> <span> <string> <thread> <vector> <fmt/format.h>)
target_precompile_headers(kinostitch_core PRIVATE ${standard_headers})
if(KINOSTITCH_SANITIZE)
  # Unoptimised, the tests that plan would lose more time than the compiler saves.
  target_compile_options(kinostitch_core PRIVATE -O1)
endif()

# Its vectors are explicit, and those that a compiler adds to the short scalar loops double their time.
set_source_files_properties(src/repair/riccati_lanes.cpp PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)

# A file named *_lanes.cpp is compiled once more for each instruction set; src/simd/isa.hpp picks at run time.
function(kinostitch_add_lanes name)
  add_library(kinostitch_${name} OBJECT ${lanes_sources})
  target_include_directories(kinostitch_${name} PRIVATE include src)
  # Optimised in every build: a shared function that is not inlined could reach a processor that lacks the set.
  target_compile_options(kinostitch_${name} PRIVATE ${ARGN} -O3 -ffp-contract=fast)
  string(TOUPPER ${name} upper)
  target_compile_definitions(kinostitch_${name} PRIVATE KINOSTITCH_LANES_${upper})
  target_sources(kinostitch_core PRIVATE $<TARGET_OBJECTS:kinostitch_${name}>)
endfunction()

if(NOT KINOSTITCH_AVX)
  target_compile_definitions(kinostitch_core PUBLIC KINOSTITCH_NO_AVX)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  kinostitch_add_lanes(avx2 -mavx2 -mfma)
  kinostitch_add_lanes(avx512 -mavx512f -mavx512dq -mavx512vl -mavx512bw -mfma)
  find_path(XBYAK_INCLUDE_DIR xbyak/xbyak.h)
  if(XBYAK_INCLUDE_DIR)
    target_sources(kinostitch_core PRIVATE src/tape/x86.cpp)
    target_include_directories(kinostitch_core SYSTEM PRIVATE ${XBYAK_INCLUDE_DIR})
    target_compile_definitions(kinostitch_core PUBLIC $<BUILD_INTERFACE:KINOSTITCH_XBYAK>)
  else()
    message(WARNING "Xbyak was not found, so robots' equations will be interpreted, and planning will be slower.")
  endif()
endif()
