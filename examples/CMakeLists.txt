# A project of its own, which uses an installed Kinostitch. Each numbered example becomes a program.
cmake_minimum_required(VERSION 3.22)
project(kinostitch_examples LANGUAGES CXX)

find_package(kinostitch 0.1 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS [0-9][0-9]_*.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM example)
  add_executable(${example} ${source})
  target_link_libraries(${example} PRIVATE kinostitch::kinostitch)
endforeach()
