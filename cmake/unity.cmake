# The sources of a folder compile as one unit, which parses headers and instantiates templates once for all of
# them. So a private name must be unique in its folder.

option(KINOSTITCH_UNITY "Compile the sources of each folder as one unit" ON)

# Kernels keep apart from their callers, so that they compile alike for every instruction set. A file that holds
# a large header-only library keeps apart too, and is not compiled again when its neighbours change.
function(kinostitch_group_sources target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${KINOSTITCH_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    file(STRINGS ${source} large_library REGEX "^#include <(CLI/|nlohmann/|stb_|fcl/|xbyak/)")
    if(large_library)
      continue()
    endif()
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE path)
    string(REGEX REPLACE "^[^/]+/([^/.]+).*" "\\1" group ${path})
    if(source MATCHES "_lanes\\.cpp$")
      string(APPEND group _lanes)
    endif()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# Groups the sources of the current directory's libraries and tests. Call it after the last is added.
function(kinostitch_group_all_sources)
  get_directory_property(targets BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(type ${target} TYPE)
    if(target MATCHES "_test$" OR (target MATCHES "^kinostitch" AND type MATCHES "STATIC|OBJECT"))
      kinostitch_group_sources(${target})
    endif()
  endforeach()
endfunction()
