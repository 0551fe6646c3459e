/* The configuration with the real models. */
#include "daemon/config/config.h"
#include "tests/unit/support/check.h"

static void assert_reads_back(const struct config *config)
{
    struct text first = { 0 };
    struct text second = { 0 };
    struct text error = { 0 };

    config_print(config, &first);
    struct config *again = config_parse("printed", text_string(&first), first.length, &error);

    assert_string_equal(text_string(&error), "");
    config_print(again, &second);
    assert_string_equal(text_string(&first), text_string(&second));
    config_destroy(again);
    text_free(&first);
    text_free(&second);
}

TEST(the_demo_has_simulated_radios_on_the_known_ports)
{
    struct config *config = config_demo();

    assert_string_equal(config->state_dir, "");
    assert_string_equal(config->radios[0].name, "hf");
    assert_int_equal(config->radios[0].rigctld_port, 4532);
    assert_string_equal(config->radios[1].name, "vhf");
    assert_int_equal(config->radios[1].rigctld_port, 4534);
    assert_string_equal(config->radios[2].name, "spy");
    assert_int_equal(config->radios[2].rigctld_port, 4536);
    assert_string_equal(config->radios[3].name, "rb");
    assert_int_equal(config->radios[3].rigctld_port, 4538);
    for (size_t i = 0; i < config->radio_count; i++) {
        assert_non_null(config->radios[i].sim_settings);
        assert_int_equal(config->radios[i].caps.ptt == PTT_NONE,
                         config->radios[i].caps.is_generator);
    }
    assert_reads_back(config);
    config_destroy(config);
}

TEST(every_model_can_be_simulated_with_its_defaults)
{
    for (const struct model *const *model = models; *model; model++) {
        struct text error = { 0 };
        char file[128];

        string_format(file, sizeof file, "[radio a]\nmodel = %s\nsimulate = yes\n", (*model)->name);
        struct config *config = config_parse("test", file, strlen(file), &error);

        assert_string_equal(text_string(&error), "");
        assert_string_equal(config->radios[0].caps.model, (*model)->name);
        assert_non_null(config->radios[0].caps.maker);
        assert_non_null(config->radios[0].caps.title);
        assert_reads_back(config);
        config_destroy(config);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_demo_has_simulated_radios_on_the_known_ports),
        cmocka_unit_test(every_model_can_be_simulated_with_its_defaults),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
