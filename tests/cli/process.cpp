#include "cli/process.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

namespace kinostitch::test {

pid_t Command::start(const Words& words) {
  std::vector<const char*> arguments{KINOSTITCH_COMMAND};
  for (const std::string& word : words) arguments.push_back(word.c_str());
  arguments.push_back(nullptr);
  const pid_t process = ::fork();
  if (process < 0) throw std::runtime_error("cannot fork");
  if (process > 0) return process;

  ::dup2(::creat((streams_ / "out").c_str(), 0600), STDOUT_FILENO);
  ::dup2(::creat((streams_ / "error").c_str(), 0600), STDERR_FILENO);
  std::filesystem::current_path(scratch.folder());
  ::alarm(300);  // A hang fails the test, and doesn't outlive it.
  if (prepare) prepare();
  ::execv(arguments[0], const_cast<char* const*>(arguments.data()));
  ::_exit(127);
}

Outcome Command::finish(pid_t process) {
  int status = 0;
  ::waitpid(process, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), contents(streams_ / "out"),
          contents(streams_ / "error")};
}

testing::AssertionResult Command::is_bad_input(const Words& words, const Words& parts) {
  const std::filesystem::path output = scratch.write("out.yaml", "old");
  const Outcome outcome = run(words);
  if (outcome.code != 2)
    return testing::AssertionFailure() << "exit " << outcome.code << ": " << outcome.error;
  if (contents(output) != "old") return testing::AssertionFailure() << "the output was touched";
  if (!outcome.out.empty()) return testing::AssertionFailure() << "it printed " << outcome.out;
  for (const std::string& part : parts) {
    if (auto said = mentions(outcome.error, part); !said) return said;
  }
  return testing::AssertionSuccess();
}

testing::AssertionResult Command::is_bad_problem(const std::string& text, const Words& parts) {
  scratch.write("problem.yaml", text);
  return is_bad_input({"plan", "problem.yaml", "-o", "out.yaml"}, parts);
}

}  // namespace kinostitch::test
