// The library's public interface: one function for each command of the program. It needs only the
// standard library; see docs/install.md.
#pragma once

#include "certify.hpp"
#include "common.hpp"
#include "list.hpp"
