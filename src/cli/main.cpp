// The `contact` command: docs/command.md.
#include <contact/contact.hpp>
#include <csignal>

#include "commands.hpp"
#include "errors.hpp"

namespace {

constexpr int kFailed = 1;
constexpr int kBadInput = 2;

bool is_of_the_input(contact_status status) {
  return status == CONTACT_ERROR_ARGUMENT || status == CONTACT_ERROR_FORMULA || status == CONTACT_ERROR_OPTION ||
         status == CONTACT_ERROR_PARAMETER;
}

void obey(const cli::Arguments& arguments, cli::Console& console) {
  switch (arguments.command) {
    case cli::Arguments::Command::print: return console.print(arguments.text);
    case cli::Arguments::Command::explain: return cli::explain(arguments, console);
    case cli::Arguments::Command::run: return cli::run(arguments, console);
  }
}

}  // namespace

int main(int argc, char** argv) {
  cli::Console console;
  try {
    obey(cli::parse_arguments({argv + std::min(argc, 1), argv + argc}), console);
    console.clear_progress();
    return 0;
  } catch (const cli::Signalled& end) {
    console.clear_progress();
    if (*end.what() != '\0') console.tell(end.what());
    std::signal(end.signal(), SIG_DFL);
    std::raise(end.signal());
    return kFailed;
  } catch (const cli::BadInput& error) {
    console.tell(error.what());
    return kBadInput;
  } catch (const contact::Error& error) {
    console.tell(error.what());
    return is_of_the_input(error.status()) ? kBadInput : kFailed;
  } catch (const std::exception& error) {
    console.tell(error.what());
    return kFailed;
  }
}
