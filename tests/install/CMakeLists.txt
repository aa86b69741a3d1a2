# Other projects, built against this one. They get this build's compiler and flags, sanitizers included.

get_directory_property(link_options LINK_OPTIONS)
list(JOIN link_options " " link_options)
add_dependencies(tests kinostitch_command)

foreach(way installed subdirectory)
  add_test(NAME install.${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${way}_test.sh ${PROJECT_BINARY_DIR})
  set_property(TEST install.${way} PROPERTY ENVIRONMENT
    "XDG_CACHE_HOME=${KINOSTITCH_TEST_CACHE}" "CXX=${CMAKE_CXX_COMPILER}" "CXXFLAGS=${CMAKE_CXX_FLAGS}"
    "LDFLAGS=${CMAKE_EXE_LINKER_FLAGS} ${link_options}" "HAS_MESHES=${KINOSTITCH_HAS_ASSIMP}")
endforeach()

# Never built here; it gives clang-tidy and editors the flags of these files.
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.cpp)
add_library(consumer_sources OBJECT EXCLUDE_FROM_ALL consumer/consumer.cpp ${examples})
target_link_libraries(consumer_sources PRIVATE kinostitch::kinostitch)
