add_dependencies(cli_test kinostitch_command)
target_compile_definitions(cli_test PRIVATE KINOSTITCH_COMMAND="$<TARGET_FILE:kinostitch_command>")
