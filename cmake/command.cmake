# The whole library, kinostitch: the core with files and pictures. And the command on top of it.

find_path(YAML_INCLUDE_DIR yaml.h REQUIRED)
find_library(YAML_LIBRARY yaml REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

kinostitch_sources(library_sources io draw)
add_library(kinostitch STATIC ${library_sources})
target_include_directories(kinostitch SYSTEM PRIVATE ${YAML_INCLUDE_DIR})
target_link_libraries(kinostitch PUBLIC kinostitch_core PRIVATE ${YAML_LIBRARY} nlohmann_json::nlohmann_json)

# kinostitch_cli holds cli::run, for main() and for whatever else offers the command.
find_package(CLI11 2.1 REQUIRED)
kinostitch_sources(cli_sources cli)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(kinostitch_cli STATIC ${cli_sources})
target_link_libraries(kinostitch_cli PUBLIC kinostitch PRIVATE CLI11::CLI11)
target_compile_definitions(kinostitch_cli PRIVATE KINOSTITCH_VERSION="${PROJECT_VERSION}")
# Parsing flags takes microseconds either way, and full optimisation doubles its compile time.
target_compile_options(kinostitch_cli PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)

add_executable(kinostitch_command src/cli/main.cpp)
target_link_libraries(kinostitch_command PRIVATE kinostitch_cli)
set_target_properties(kinostitch_command PROPERTIES OUTPUT_NAME kinostitch)
if(NOT EXISTS ${PROJECT_SOURCE_DIR}/src/planner)
  set_target_properties(kinostitch_command PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# Drawing is mostly formatting text, where full optimisation adds far more compile time than speed.
kinostitch_sources(draw_sources draw)
set_source_files_properties(${draw_sources} PROPERTIES COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:-O1>)
