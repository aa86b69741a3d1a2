target_compile_definitions(arms_test PRIVATE KINOSTITCH_HAS_ASSIMP=$<BOOL:${KINOSTITCH_HAS_ASSIMP}>)
