#include <contact/contact.hpp>
#include <cstdio>

int main() try {
  contact::Integrator run(contact::Hamiltonian("p^2/2 + x^2/2 + gamma*u"), "order=6");
  run.set_parameter("gamma", 0.3);
  run.set_state(0, {1, 0, 0});  // x, u, p
  run.step(0.1, 200);
  std::printf("x(%g) = %12.9f\n", run.time(), run.state()[0]);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
