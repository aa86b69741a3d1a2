#include "support/suggest.hpp"

#include <gtest/gtest.h>

#include <vector>

namespace kinostitch {
namespace {

TEST(Suggest, ASlipIsOneEditOrAChangeOfCase) {
  for (const char* name : {"marign", "margn", "marginn", "margen", "MARGIN"})
    EXPECT_TRUE(is_slip(name, "margin")) << name;
  EXPECT_FALSE(is_slip("mrign", "margin"));
  EXPECT_FALSE(is_slip("min_vel", "max_vel"));
}

TEST(Suggest, ShortNamesAreNoSlipsOfEachOther) {
  EXPECT_FALSE(is_slip("g", "m"));
  EXPECT_FALSE(is_slip("l3", "l2"));
  EXPECT_TRUE(is_slip("L", "l"));
}

TEST(Suggest, NamesTheNearestAndNothingFar) {
  const std::vector<std::string> known{"unicycle1_v0", "unicycle2_v0", "max_acc_abs"};
  EXPECT_EQ(nearest_name("unicycle2_v1", known), "unicycle2_v0");
  EXPECT_EQ(nearest_name("max_acc", known), "max_acc_abs");
  EXPECT_EQ(nearest_name("tractor", known), std::nullopt);
  EXPECT_EQ(did_you_mean("unicyle1_v0", known), "; did you mean 'unicycle1_v0'?");
  EXPECT_EQ(did_you_mean("", known), "");
}

}  // namespace
}  // namespace kinostitch
