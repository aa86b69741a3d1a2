# libFuzzer targets, one for each *_fuzz.cpp, built only by name and only with Clang:
#
#   CXX=clang++ CXXFLAGS=-fsanitize=fuzzer-no-link,address,undefined cmake -B build-fuzz -DKINOSTITCH_TESTS=ON
#   cmake --build build-fuzz --target expression_fuzz
#   build-fuzz/tests/fuzz/expression_fuzz -max_total_time=60

file(GLOB sources CONFIGURE_DEPENDS *_fuzz.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE kinostitch)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endforeach()
