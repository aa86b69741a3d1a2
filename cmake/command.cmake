# The whole library, kinostitch: the core with files and pictures. And the command on top of it.

find_path(YAML_INCLUDE_DIR yaml.h REQUIRED)
find_library(YAML_LIBRARY yaml REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

kinostitch_sources(library_sources io draw)
add_library(kinostitch STATIC ${library_sources})
target_include_directories(kinostitch SYSTEM PRIVATE ${YAML_INCLUDE_DIR})
target_link_libraries(kinostitch PUBLIC kinostitch_core PRIVATE ${YAML_LIBRARY} nlohmann_json::nlohmann_json)
