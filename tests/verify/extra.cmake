find_package(fcl REQUIRED)
target_link_libraries(verify_test PRIVATE fcl)
