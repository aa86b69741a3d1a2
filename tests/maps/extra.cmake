# Other libraries write the files that ours read.
find_package(PNG REQUIRED)
find_path(LZF_INCLUDE_DIR lzf.h PATH_SUFFIXES liblzf REQUIRED)
find_library(LZF_LIBRARY lzf REQUIRED)
target_include_directories(maps_test SYSTEM PRIVATE ${LZF_INCLUDE_DIR})
target_link_libraries(maps_test PRIVATE PNG::PNG ${LZF_LIBRARY})
target_compile_definitions(maps_test PRIVATE
  KINOSTITCH_HAS_OCTOMAP=$<BOOL:${KINOSTITCH_HAS_OCTOMAP}> KINOSTITCH_HAS_ASSIMP=$<BOOL:${KINOSTITCH_HAS_ASSIMP}>)
