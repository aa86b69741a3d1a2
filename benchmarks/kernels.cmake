# The kernels once more, with one lane and no help from the compiler's vectoriser.
target_sources(kernels_benchmark PRIVATE ${lanes_sources})
set_source_files_properties(${lanes_sources} PROPERTIES
  COMPILE_DEFINITIONS KINOSTITCH_LANES_SCALAR COMPILE_OPTIONS -fno-tree-vectorize)
