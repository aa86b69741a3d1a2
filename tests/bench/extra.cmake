target_sources(bench_test PRIVATE cli/process.cpp)
target_link_libraries(bench_test PRIVATE kinostitch_bench)
add_dependencies(bench_test kinostitch_command)
target_compile_definitions(bench_test PRIVATE
  KINOSTITCH_COMMAND="$<TARGET_FILE:kinostitch_command>" KINOSTITCH_HAS_OMPL=$<TARGET_EXISTS:kinostitch_baselines>)
