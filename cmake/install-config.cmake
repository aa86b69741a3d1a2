# What find_package(kinostitch) reads. The library is static, so its users link what it links.

include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(fmt)

include(${CMAKE_CURRENT_LIST_DIR}/kinostitch-targets.cmake)
