#include "cli/run.hpp"

int main(int argc, char** argv) { return kinostitch::cli::run(argc, argv); }
