# One program, <name>_benchmark, for each <name>.cpp here. The target `benchmarks` builds them all.

find_package(benchmark REQUIRED)

add_custom_target(benchmarks)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name}_benchmark ${source})
  target_link_libraries(${name}_benchmark PRIVATE kinostitch benchmark::benchmark)
  target_compile_definitions(${name}_benchmark PRIVATE KINOSTITCH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  add_dependencies(benchmarks ${name}_benchmark)
  # A program's own libraries and sources.
  include(${name}.cmake OPTIONAL)
endforeach()
