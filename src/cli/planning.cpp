#include "cli/planning.hpp"

#include "cli/terminal.hpp"

namespace kinostitch::cli {
namespace {

PrimitiveSource source_with_bar(std::string label, const Interruption& interruption) {
  const auto bar = std::make_shared<ProgressBar>(std::move(label));
  return {.on_progress = [bar, &interruption](double share) {
    if (interruption.flag()) throw Interrupted();
    bar->show(share);
  }};
}

}  // namespace

std::vector<Option> setting_options(Setting::Use use, GivenSettings& settings) {
  std::vector<Option> options;
  for (const Setting& setting : setting_table()) {
    if ((setting.uses & use) == 0) continue;
    const auto set = [&](Argument value) {
      if (setting.is_switch()) value.text = setting.value.text({}) == "true" ? "false" : "true";
      settings.read(setting, value);
    };
    options.push_back({setting.flag(), setting.value.placeholder, setting.help(), set});
    if ((setting.uses & Setting::kAdvanced) != 0)
      options.back().group = "Advanced (derived from the robot unless given)";
  }
  return options;
}

Settings settings_for(const std::optional<Preferences>& preferences, const GivenSettings& given,
                      const Interruption& interruption) {
  Settings settings = static_cast<const Settings&>(given);
  settings.cancel = &interruption.flag();
  if (given.heeds_preferences()) settings.preferences = preferences;
  return settings;
}

PrimitiveSource watched_source(const Robot& robot, const Interruption& interruption) {
  return source_with_bar("Making motion primitives for " + robot.name(), interruption);
}

PrimitiveSource watched_fleet_source(const Interruption& interruption) {
  return source_with_bar("Making motion primitives for the fleet", interruption);
}

Planner make_planner(const Robot& robot, const Interruption& interruption,
                     const std::filesystem::path& primitives_file) {
  PrimitiveSource source = watched_source(robot, interruption);
  if (!primitives_file.empty()) source.motions = load_primitives(primitives_file, robot);
  return Planner(robot, source);
}

}  // namespace kinostitch::cli
