# The whole library, kinostitch: the core with files and pictures. And the command on top of it.

find_path(YAML_INCLUDE_DIR yaml.h REQUIRED)
find_library(YAML_LIBRARY yaml REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

include(${CMAKE_CURRENT_LIST_DIR}/fleet.cmake)

kinostitch_sources(library_sources text settings io draw)
list(REMOVE_ITEM library_sources ${core_sources})
add_library(kinostitch STATIC ${library_sources})
target_include_directories(kinostitch SYSTEM PRIVATE ${YAML_INCLUDE_DIR})
target_link_libraries(kinostitch PUBLIC kinostitch_core
  PRIVATE ${YAML_LIBRARY} $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

include(${CMAKE_CURRENT_LIST_DIR}/baselines.cmake)

# kinostitch_cli holds cli::run, for main().
find_package(CLI11 2.1 REQUIRED)
kinostitch_sources(cli_sources cli)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(kinostitch_cli STATIC ${cli_sources})
target_link_libraries(kinostitch_cli PUBLIC kinostitch PRIVATE kinostitch_bench CLI11::CLI11)
target_compile_definitions(kinostitch_cli PRIVATE KINOSTITCH_VERSION="${PROJECT_VERSION}")

# Files, pictures and flags are no hot path. Built this way, they compile in a third of the time.
foreach(target kinostitch kinostitch_bench kinostitch_cli)
  target_compile_options(${target} PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
endforeach()
target_precompile_headers(kinostitch PRIVATE ${standard_headers})
target_precompile_headers(kinostitch_bench REUSE_FROM kinostitch)
target_precompile_headers(kinostitch_cli REUSE_FROM kinostitch)

add_executable(kinostitch_command src/cli/main.cpp)
target_link_libraries(kinostitch_command PRIVATE kinostitch_cli)
set_target_properties(kinostitch_command PROPERTIES OUTPUT_NAME kinostitch)
