#include "check_command.hpp"

int main(int argc, char** argv) { return pivotcert::check::run_command({argv + 1, argv + argc}); }
