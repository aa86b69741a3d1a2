# A project of its own, which uses an installed Kinostitch.
cmake_minimum_required(VERSION 3.22)
project(kinostitch_examples LANGUAGES CXX)

find_package(kinostitch 0.1 REQUIRED)

foreach(example first_plan own_robot)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE kinostitch::kinostitch)
endforeach()
