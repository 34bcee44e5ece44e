#include <fmt/format.h>

#include "commands.hpp"
#include "problem.hpp"

namespace cli {

void explain(const Arguments& arguments, Console& console) {
  const Problem problem = make_problem(arguments, "", console);
  try {
    console.print(problem.integrator.equations() + "\n");
  } catch (const contact::Error& error) {
    if (error.status() != CONTACT_ERROR_LIMIT) throw;
    console.tell(fmt::format("note: the equations are left out: {}", error.what()));
  }
  console.print(problem.integrator.describe());
}

}  // namespace cli
