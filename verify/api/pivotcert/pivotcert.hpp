// The library's public interface: one function for each command of the program. It needs only the
// standard library; see docs/install.md.
#pragma once

#include "certify.hpp"
#include "check.hpp"
#include "cluster.hpp"
#include "common.hpp"
#include "export.hpp"
#include "generate.hpp"
#include "graph.hpp"
#include "list.hpp"
#include "new_case.hpp"
#include "ratio.hpp"
#include "report.hpp"
#include "simulate.hpp"
#include "tune.hpp"
