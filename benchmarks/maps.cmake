target_sources(maps_benchmark PRIVATE maps/pairs.cpp)
